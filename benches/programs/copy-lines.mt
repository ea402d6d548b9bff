// Copies 400,000 lines.
left Four zero zero zero zero zero.
unit One. zero Zero.
Onward.
r line text.
P text.
by left unit left.
Great left zero Onward.
