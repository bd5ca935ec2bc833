# Snakemake applies this profile by itself, and looks for it only here.
keep-going: true # one failed figure does not stop the others
rerun-incomplete: true # a killed run is simply resumed
nolock: true # the Snakefile holds its own lock, which a killed run cannot leave behind
scheduler: greedy # the default solves an integer program at every step, and these jobs are all alike
quiet: [reason] # a reason lists hundreds of files; `--quiet host` brings it back
