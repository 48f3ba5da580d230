/* The commands, in the order of --help. The includer defines COMMAND. */
