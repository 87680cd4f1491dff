var int: a;
var int: b;
var int: c;
var int: d;
constraint a * b * c * d > 20;
