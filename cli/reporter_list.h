/* The kinds of --report. The includer defines REPORTER. */
