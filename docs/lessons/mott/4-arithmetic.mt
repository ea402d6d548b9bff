a Number this.
a Number that.
To this that both.
I both.
Box this that area.
I area.
