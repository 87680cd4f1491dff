var int: width;
var int: height;
constraint width > 0 /\ height > 0 /\ width * height >= 78;
solve minimize width + height;
output ["perimeter = \(2 * (width + height))\n"];
