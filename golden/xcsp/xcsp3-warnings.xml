<?xml version="1.0"?>
<!DOCTYPE instance SYSTEM "instance.dtd">
<instance format="XCSP3" type="CSP">
  <variables>
    <array id="x" size="[2][2]" note="café"> 0..3 </array>
    <var id="none"> </var>
  </variables>
  <constraints>
    <regular>
      <list> x[0][] </list>
      <transitions> (even,1,odd)(odd,1,even) </transitions>
      <start> even </start>
      <final> even </final>
    </regular>
    <group>
      <sum><list> %... </list><coeffs> 1x2 </coeffs><condition> (in,%0) </condition></sum>
      <args> 1..4 x[][0] </args>
    </group>
    <slide><list> x[][] </list><intension> ne(%0,add(%1,1)) </intension></slide>
    <extension><list> x[1][] </list><supports> (0,*)(1,2) </supports></extension>
    <element><matrix> x[][] </matrix><index> x[0][] </index><value> 1 </value></element>
  </constraints>
  <objectives><minimize type="sum"> x[][] </minimize></objectives>
</instance>
