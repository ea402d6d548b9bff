Three counters of 255 turns go round an increment of the bits to their right
-[>-[>-[
    >>[>]+<[-<]<
-]<-]<-]
Write the 24 bits as bytes from the lowest
>>>>.>.>.>.>.>.>.>.>.>.>.>.>.>.>.>.>.>.>.>.>.>.>.>.
