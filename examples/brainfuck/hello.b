Eight turns leave 72 and 104 and 32 and 8 on the tape
++++++++[>+++++++++>+++++++++++++>++++>+<<<<-]

Each is then near to a character
>.  >---.+++++++..+++.  >+.  >++.
