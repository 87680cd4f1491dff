<instance format="XCSP3" type="CSP">
  <variables>
    <array id="c" size="[2]" type="symbolic"> red Green blue </array>
    <var id="s" type="symbolic"> blue black </var>
    <var id="n"> -1 1..2 </var>
  </variables>
  <constraints>
    <allDifferent> c[] s </allDifferent>
    <extension> <list> c[0] n </list> <supports> (red,*)(Green,2)(*,-1) </supports> </extension>
  </constraints>
</instance>
