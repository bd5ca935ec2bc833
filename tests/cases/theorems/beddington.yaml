# A virus with the incidence of Beddington and DeAngelis. Global stability: Huang, Ma and Takeuchi 2009.
parameters: {Lambda: 0.02, d: 0.1, a: 0.5, k: 2, u: 3, beta: 0.6, m: 0.1, c: 0.3}
definitions:
  infection: beta*T*V/(1 + m*T + c*V)
equations:
  T: Lambda - d*T - infection
  I: infection - a*I
  V: k*I - u*V
initial: {T: 1, I: 0.01, V: 0.01}
time: {end: 100}
infected: [I, V]
new_infections: {I: infection}
