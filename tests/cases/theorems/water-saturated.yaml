# Cholera with a saturating dose: Codeco 2001. Global stability: Shuai and van den Driessche 2011.
parameters: {Lambda: 0.02, a: 0.5, K: 20, mu: 0.02, gamma: 0.1, xi: 0.1, delta: 0.1}
equations:
  S: Lambda - a*S*B/(K + B) - mu*S
  I: a*S*B/(K + B) - (mu + gamma)*I
  B: xi*I - delta*B
initial: {S: 1, I: 0.01, B: 0.01}
time: {end: 100}
infected: [I, B]
new_infections: {I: a*S*B/(K + B)}
