// Sums the greatest common divisors of all pairs up to the number given.
r Number side.
unit One. sums Zero.
rows Zero.
Across.
To rows unit rows. cols Zero.
Column.
To cols unit cols. zero Zero.
To rows zero left. To cols zero rest.
Reduce.
Equal left rest Summed.
Lower left rest Second.
by left rest left.
Equal unit unit Reduce.
Second.
by rest left rest.
Equal unit unit Reduce.
Summed.
To sums left sums.
Lower cols side Column.
Lower rows side Across.
P sums.
