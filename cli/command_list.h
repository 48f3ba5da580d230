/* The commands, in the order of --help. The includer defines COMMAND. */
COMMAND(check)
COMMAND(repair)
COMMAND(dump)
COMMAND(build)
COMMAND(inspect)
COMMAND(explain)
COMMAND(mutate)
