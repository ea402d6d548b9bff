Make 13 to the 7th
+++++++++++++
[>+++++++++++++<-]>
[<+++++++++++++>-]<
[>+++++++++++++<-]>
[<+++++++++++++>-]<
[>+++++++++++++<-]>
[<+++++++++++++>-]<
Divide it by 3 with a countdown whose test leaves the head in one of two places
>+++<
[-
    >->+<[>-]>
    [-<+++>>>+<]
    <<<
]
Write the low bytes of the countdown and of the quotient
>.>>>.
