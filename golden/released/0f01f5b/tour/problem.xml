<instance format="XCSP3" type="CSP">
  <variables> <array id="next" size="[4]"> 0..3 </array> </variables>
  <constraints> <circuit> next[] </circuit> </constraints>
</instance>
