// Reads numbers until a zero, and prints their average.
none Zero. step One. seen Zero. held Zero.

Listen.
  a Number came.
  Equal came none Report.
  We held came held.
  We seen step seen.
Equal none none Listen.

Report.
cut held seen mean.
text the average is.
I text spce mean dott.
