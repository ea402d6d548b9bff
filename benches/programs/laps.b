Go round the ring in strides of three until a cell overflows
+[<<<+]
The next cell is then one short of that
<<<.
