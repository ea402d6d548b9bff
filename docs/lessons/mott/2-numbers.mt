year Three six five.
unit days.
I year spce unit.
