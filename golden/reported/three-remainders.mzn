var 1..100000000: x;
constraint x mod 487 = 103;
constraint x mod 491 = 287;
constraint x mod 499 = 321;
