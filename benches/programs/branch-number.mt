// Counts up to the number given, for as long as two numbers are equal.
r Number goal.
mine Six. ours Six.
unit One. turn Zero.
Onward.
To turn unit turn.
Equal turn goal Finish.
Equal mine ours Onward.
Finish.
P turn.
