#include "cli/text/glossary.h"

#include <ctype.h>
#include <stddef.h>

const struct term glossary[] = {
    {"intact",
     "A record that the damage did not touch, as far as the file can show. Only NablaDB has a "
     "checksum: elsewhere, a changed value that is still well-formed cannot be seen."},
    {"mended", "A record that repair changed, where one answer fits."},
    {"borrowed",
     "A record that was taken, whole or in part, from a copy that --fill-from named. It "
     "is as that copy has it, which may be older. Repair exits with 3, unless a "
     "checksum confirms it."},
    {"lent", "Said of a copy that --fill-from named. It lends bytes only where the input is "
             "damaged, and only where the two agree on what surrounds that place."},
    {"doubtful", "A record that was kept, but whose content, or in CYDB whose index, may not be "
                 "what was written. Compare it with what you know before you rely on it."},
    {"lost", "A record that is gone. In CYDB a record of nulls stands in for it, so that the "
             "others keep their index and time. In the other formats the count is a lower bound, "
             "since overwritten records cannot be counted. After 'perhaps' comes the number that "
             "the missing bytes have room for."},
    {"slot", "A place for one record in a CYDB table, counted from the start of the file. Once the "
             "ring has wrapped, that is not the record's index; inspect shows both."},
    {"proven",
     "A fix that a stored checksum confirms. The chance of a false match is under 1 in 10,000."},
    {"inferred", "A fix for which the format's redundancy leaves one answer."},
    {"guessed", "A fix for which several answers fit, or which accepts content that fails its "
                "checksum. Repair then exits with 3, and --safe forbids it."},
    {"valid", "A file without errors. It may have warnings."},
    {"damaged", "A file with errors, or under --strict with warnings. On a map: bytes with an "
                "error, where no repair was tried or none succeeds."},
    {"unknown", "A file of no format that dbmend reads. On a map: whatever followed the place "
                "where a file was cut."},
    {"unreadable", "A file that could not be read to its end, because of an I/O error, a limit, a "
                   "writer at work, or a damaged or encrypted archive. It says nothing of the "
                   "content."},
    {"skipped", "In a folder or archive: a link, a backup that repair left, or a file with neither "
                "a known magic nor a known name. --list-skipped names them, --all reads the files, "
                "and check --archives reads inside archives."},
    {"unchanged", "A file that repair found valid. Its result is the same, byte for byte."},
    {"repaired",
     "A file whose result is valid, with nothing lost and nothing guessed. Repair exits with 0."},
    {"salvaged",
     "A file whose result is valid, but data was lost or something was guessed or borrowed. Repair "
     "exits with 3. Keep the original."},
    {"failed", "A file of which no valid result could be made or written, or for which --safe "
               "forbids it. Nothing was written. In a carve: a database that could not be saved."},
    {"error",
     "A fault that makes the format's own reader fail, or return wrong or incomplete data."},
    {"warning",
     "A file is irregular, but its data is whole. Only --strict fails on it, or repairs it."},
    {"finding", "An error or a warning, at one place in a file. Its code stands in brackets, and "
                "explain takes that too."},
    {"fix", "One change that repair makes. It is proven, inferred or guessed."},
    {"guess", "A fix that is guessed: several answers fit. The records that it may have got wrong "
              "are doubtful."},
    {"loss", "A fix that drops data, because no record can be made of it."},
    {"set-aside",
     "Bytes that are left out of the result. They stay in the input, where inspect shows them."},
    {"well-formed",
     "A record that can be read as it stands. That does not show that its values are right."},
    {"unread", "Bytes that the map of --mapfile does not mark as finished. They never came off the "
               "disk, so they are damage, whatever they hold."},
    {"dialect", "One of the ordinary ways to write a format. It raises no finding."},
    {NULL, NULL},
};

const struct term *find_term(const char *word)
{
    for (const struct term *term = glossary; term->word; term++) {
        size_t same = 0;

        while (word[same]
               && term->word[same]
                      == (word[same] == ' ' ? '-' : tolower((unsigned char)word[same])))
            same++;
        if (!word[same] && !term->word[same])
            return term;
    }
    return NULL;
}
