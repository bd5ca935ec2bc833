# A virus that is used up when it infects. Its endemic state is known to attract only under conditions.
parameters: {Lambda: 0.02, d: 0.1, beta: 0.6, a: 0.5, k: 2, u: 3}
equations:
  T: Lambda - d*T - beta*T*V
  I: beta*T*V - a*I
  V: k*I - u*V - beta*T*V
initial: {T: 1, I: 0.01, V: 0.01}
time: {end: 100}
infected: [I, V]
new_infections: {I: beta*T*V}
