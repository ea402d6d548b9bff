time Five.
tick One.
none Zero.

Repeat.
  I time.
  go time tick time.
Great time none Repeat.

word lift off!.
I word.
