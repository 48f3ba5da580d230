/* The commands, in the order of --help. The includer defines COMMAND. */
COMMAND(dump)
COMMAND(build)
COMMAND(explain)
