<instance format="XCSP3" type="CSP">
  <variables> <array id="x" size="[3]"> 0..1 </array> </variables>
  <constraints> <intension> lt(x[0],x[2]) </intension> </constraints>
</instance>
