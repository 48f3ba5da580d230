/* What the words of the reports mean. */
#ifndef CLI_TEXT_GLOSSARY_H
#define CLI_TEXT_GLOSSARY_H

struct term {
    const char *word;
    const char *meaning; /* plain ASCII, without markup or double quotes */
};

/* Ends with a word of NULL. */
extern const struct term glossary[];

/* In any letter case, and with a space for a hyphen. NULL for any other word. */
const struct term *find_term(const char *word);

#endif
