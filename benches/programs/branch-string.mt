// Counts up to the number given, for as long as two lines of input are equal.
r Number goal.
r line mine. r line ours.
unit One. turn Zero.
Onward.
To turn unit turn.
Equal turn goal Finish.
Equal mine ours Onward.
Finish.
P turn.
