Read a digit and copy it
,>++++++[<-------->-]<[->+>+<<]

For each of the one copy print as many stars as the other and a line end
>>>>++++++[>+++++++<-]++++++++++<<<
[->[->+>>.<<<]>[-<+>]>.<<<]
