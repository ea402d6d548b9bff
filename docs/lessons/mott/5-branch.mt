none Zero.
a Number this.
a Number that.
Great this that Finish.
To that none this.
Finish.
I this.
