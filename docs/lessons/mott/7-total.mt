none Zero.
pile Zero.

Repeat.
a Number next.
Equal next none Finish.
To pile next pile.
Equal none none Repeat.

Finish.
I pile.
