text hello,.
a short name.
I text spce name dott.
