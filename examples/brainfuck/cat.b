Clearing the cell before each read makes the end of input look like a zero
,[.[-],]
