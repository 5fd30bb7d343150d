5 08p 0 28p      v

v  p82 + g82 g80 <

> 08g 1- : 08p   |

@ . g82   p82 5  <


n total
