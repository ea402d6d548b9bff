tick One.
none Zero.
a Number time.

Repeat.
I time.
go time tick time.
Great time none Repeat.
