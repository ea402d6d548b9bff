// Writes the numbers from the one given down to one.
r Number left.
unit One. zero Zero.
Onward.
P left.
by left unit left.
Great left zero Onward.
