Read up to the end of the line and leave each character less ten in a cell of its own
>,----------[>,----------]

Then walk back
<[++++++++++.<]++++++++++.
