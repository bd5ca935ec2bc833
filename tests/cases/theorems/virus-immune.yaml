# A virus and killer cells: Nowak and Bangham 1996. Global stability: Korobeinikov 2004, Pruss, Zacher and Schnaubelt 2008.
parameters: {Lambda: 0.02, d: 0.1, beta: 0.6, a: 0.5, p: 0.4, k: 2, u: 3, c: 0.3, b: 0.3}
equations:
  T: Lambda - d*T - beta*T*V
  I: beta*T*V - a*I - p*I*Z
  V: k*I - u*V
  Z: c*I*Z - b*Z
initial: {T: 1, I: 0.01, V: 0.01, Z: 0.01}
time: {end: 100}
infected: [I, V]
new_infections: {I: beta*T*V}
