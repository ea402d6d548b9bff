song sing along.
I song.
