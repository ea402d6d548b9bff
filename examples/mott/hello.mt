// A string cannot start with a capital, since that would make it a number.
sign hello, world!.
I sign.
