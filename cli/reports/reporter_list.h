/* The kinds of --report. The includer defines REPORTER. */
REPORTER(text)
REPORTER(brief)
REPORTER(json)
REPORTER(sarif)
REPORTER(html)
