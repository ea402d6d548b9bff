// There is no remainder, so two counters run down to the next multiples.
step One. none Zero. last One five.
turn Zero. trio Three. hand Five.
fizz fizz. buzz buzz.

Onward.
  We turn step turn.
  go trio step trio.
  go hand step hand.
  Equal trio none Thirds.
  Equal hand none Fifths.
  I turn.
  Equal none none Finish.

Thirds.
  trio Three.
  Equal hand none Double.
  I fizz.
  Equal none none Finish.

Fifths.
  hand Five.
  I buzz.
  Equal none none Finish.

Double.
  hand Five.
  I fizz buzz.

Finish.
Lower turn last Onward.
