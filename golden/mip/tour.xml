<instance format="XCSP3" type="COP">
  <variables>
    <array id="next" size="[4]"> 0..3 </array>
    <var id="toll"> 0..99 </var>
  </variables>
  <constraints>
    <circuit> <list> next[] </list> <size> 4 </size> </circuit>
    <element> <list> 0 17 5 8 </list> <index> next[0] </index> <value> toll </value> </element>
  </constraints>
  <objectives> <minimize> toll </minimize> </objectives>
</instance>
