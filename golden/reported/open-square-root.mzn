var int: a;
var int: b;
constraint b > 1;
constraint a * a = 3 * b * b + 1;
