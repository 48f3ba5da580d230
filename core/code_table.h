/* The table of findings, and of what their fixes say. Reports, `explain`, SARIF rules and the docs
 * all come from it. A name is a promise: it is never changed or reused.
 *
 * In a fix, # stands for a number, and ~ for the plural that the last number needs. The caveat is
 * added to a guess. Define CODE or FIX before including this file. */
#ifndef CODE
#define CODE(id, name, severity, summary, explanation, remedy)
#endif
#ifndef FIX
#define FIX(id, code, action, caveat)
#endif

/* clang-format off */
CODE(FILE_EMPTY, "file.empty", ERROR, "the file is empty",
     "The file has no bytes at all. A crash between truncating a file and writing it leaves this. "
     "No reader finds its magic.",
     "Nothing can be recovered. Restore the file from a copy.")
CODE(FILE_ALL_ZEROS, "file.all-zeros", ERROR, "the file is all zeros",
     "The file has a size but no content, as after a power cut before its data reached the disk. "
     "No reader finds its magic.",
     "Nothing can be recovered. Restore the file from a copy.")
CODE(FILE_COMPRESSED, "file.compressed", ERROR, "the file is compressed, and must be unpacked first",
     "The file starts like gzip, zstd, xz, bzip2 or zip data. The formats' readers do not unpack.",
     "check --archives reads inside it. To repair it, unpack it first.")
CODE(FILE_LFS_POINTER, "file.lfs-pointer", ERROR, "the file is a Git LFS pointer, not the database",
     "A checkout without Git LFS leaves a few lines of text in place of each large file. No "
     "reader finds its magic.",
     "Run git lfs pull to fetch the content; there is nothing here to repair.")
CODE(FILE_WEB_PAGE, "file.web-page", ERROR, "the file is a web page (HTML), not the database",
     "A download saved an error page, a login page or a preview in place of the file. No reader "
     "finds its magic.",
     "Download the raw file; there is nothing here to repair.")
CODE(FILE_UTF16, "file.utf16", ERROR, "the file was saved as UTF-16 text",
     "An editor or a shell redirection took the database for text, and gave each character two "
     "bytes. No reader finds its magic.",
     "Repair undoes the conversion if the bytes were read as Latin-1 or Windows-1252. After any "
     "other code page, copy the original again, in binary mode.")
CODE(FILE_UTF8, "file.utf8", ERROR, "the file was saved as UTF-8 text",
     "A program read the database as Latin-1 or Windows-1252, and wrote two or three bytes for each "
     "one above 0x7f. The lengths no longer fit, so a check shows it as other findings.",
     "Repair undoes the conversion.")
CODE(FILE_ZEROS_TO_SPACES, "file.zeros-to-spaces", ERROR,
     "the file was saved as text, which turned its zeros into spaces",
     "An editor wrote a space for each zero byte. Every length is wrong, so the reader fails, and "
     "nothing tells the true spaces from the others.",
     "Copy the original again, in binary mode; repair cannot undo the conversion.")
CODE(FILE_REPEAT, "file.repeated-bytes", ERROR, "a stretch of the file is there twice",
     "A transfer went back too far when it resumed, a copy started again, or a block was written in "
     "the wrong place. A check shows it as other findings, where the two stretches meet.",
     "Repair removes one of them, or sets the block aside. Records that are merely equal stay.")
CODE(FILE_REPLACEMENT_CHARACTERS, "file.replacement-characters", ERROR,
     "the file was saved as UTF-8 text, with replacement characters for its binary bytes",
     "A program took the database for text, and wrote U+FFFD over each byte that was not UTF-8. "
     "Those bytes are gone, and the lengths around them no longer fit, so the reader fails.",
     "Copy the original again, in binary mode. Repair goes on only with --format, and then "
     "salvages the records that had no such byte.")
CODE(FILE_SQLITE, "file.sqlite", ERROR, "the file is a SQLite database",
     "SQLite is not one of the formats that dbmend reads, and their readers reject it.",
     "Use PRAGMA integrity_check and .recover in sqlite3; repair leaves it alone.")
CODE(FILE_UNKNOWN_FORMAT, "file.unknown-format", ERROR, "the file is of no known format",
     "Neither a magic nor records of any format were found, so every reader rejects the file. D. "
     "J. Bernstein's constant database, which also uses .cdb, is unrelated to Commando's and ends "
     "up here.",
     "If you know the format, name it with --format; repair then searches the whole file for its "
     "records.")
CODE(FILE_LEADING_BYTES, "file.leading-bytes", ERROR, "other bytes stand in front of the database",
     "Something, such as a byte-order mark or a transfer's header, comes before the magic. "
     "The reader looks for the magic at offset 0, and rejects the file.",
     "Repair removes them.")
CODE(FILE_BAD_MAGIC, "file.bad-magic", ERROR, "the magic is damaged",
     "The bytes that name the format are wrong, but what follows fits it. The reader rejects the "
     "file.",
     "Repair writes the right magic.")
CODE(FILE_HEADER_LOST, "file.header-lost", ERROR, "the header is lost",
     "No header stands in front of the records. The reader rejects the file.",
     "Repair writes a header that fits the records, as a guess. A CYDB table does not describe "
     "itself without one, and needs a sibling table as --reference.")
CODE(FILE_HEADER_CUT, "file.header-cut", ERROR, "the file ends inside a header",
     "The file was cut before the first record of a database. The reader fails, or reads past the "
     "end.",
     "Repair fails, unless an earlier dr4 document has rows to keep.")
CODE(FILE_LINE_ENDS, "file.line-ends", ERROR, "line ends were converted to CRLF",
     "A transfer in text mode, or Git's autocrlf, put a 0x0d before every 0x0a. All lengths are "
     "off, so the reader fails or returns garbage. In binary fields it shows as other findings.",
     "Repair removes those bytes.")

CODE(FILE_UNREAD, "file.unread", ERROR, "these bytes were never read",
     "The map of a rescue does not mark them as finished, so they hold zeros or older data. The "
     "reader cannot tell, and takes them for content.",
     "Repair gives up the records that touch them, unless another copy has those.")
CODE(FILE_BORROWED, "file.borrowed", ERROR, "a damaged stretch is whole in another copy",
     "Only a repair that is given other copies reports this. A check shows the damage as other "
     "findings, or in a table's wiped slots not at all.",
     "Repair takes the copy's bytes, where the two agree on what surrounds them.")

FIX(FIX_UNREAD, FILE_UNREAD, "counted # unread byte~ as damage, in # place~", NULL)
FIX(FIX_LOAN, FILE_BORROWED, "took # byte~ from copy #", "the copy may have been different there")
FIX(FIX_NOT_IN_COPY, FILE_BORROWED, "removed # byte~ that copy # does not have",
    "they may have been records that are newer than the copy")
FIX(FIX_LINE_ENDS, FILE_LINE_ENDS, "turned # CRLF back into LF", NULL)
FIX(FIX_UTF16, FILE_UTF16, "turned # UTF-16 character~ back into bytes", NULL)
FIX(FIX_UTF8, FILE_UTF8, "turned # UTF-8 character~ back into single bytes", NULL)
FIX(FIX_LEADING_BYTES, FILE_LEADING_BYTES, "removed # byte~ in front of the magic", NULL)
FIX(FIX_REPEAT, FILE_REPEAT, "removed # bytes that are there twice",
    "they may have overwritten other bytes, or been the better copy")
FIX(FIX_MAGIC, FILE_BAD_MAGIC, "restored the magic", NULL)
FIX(FIX_NEW_HEADER, FILE_HEADER_LOST, "wrote a header that fits the records",
    "the old one may have said otherwise")
FIX(FIX_SET_ASIDE, FILE_HEADER_LOST, "set aside # byte~ behind record #",
    "the damage may reach into the records on either side")
FIX(FIX_SET_ASIDE_FIRST, FILE_HEADER_LOST, "set aside # byte~ before the first record",
    "the damage may reach into that record")
/* These take the code of the warning that they clear. */
FIX(FIX_REMOVE_RECORD, CODE_COUNT, "set aside a record of # bytes", NULL)
FIX(FIX_REMOVE_JUNK, CODE_COUNT, "removed # byte~ behind the end", NULL)
FIX(FIX_RESERVED, CODE_COUNT, "zeroed # reserved byte~", NULL)
FIX(FIX_BOOL, CODE_COUNT, "wrote 1 for a bool above 1", NULL)

CODE(CDB_VERSION, "cdb.unknown-version", ERROR, "the version is unknown",
     "Only versions 0 and 1 exist, and no reader knows another.",
     "Repair writes a known version, as a guess where either would fit.")
CODE(CDB_EMPTY_NAME, "cdb.empty-name", ERROR, "a name is empty",
     "A command or package has no characters, which the writer never stores. Zeroed bytes read "
     "this way. The reader returns an empty name, or loses its place.",
     "Repair mends a wrong length; otherwise it sets the entry aside.")
CODE(CDB_EMPTY_LIST, "cdb.empty-list", ERROR, "a command has no packages",
     "The size of the package list is 0, which the writer never stores. The reader finds no "
     "package for the command.",
     "Repair mends a wrong size; otherwise it sets the entry aside.")
CODE(CDB_CONTROL_BYTE, "cdb.control-byte", ERROR, "a name holds a control byte",
     "A byte below 0x20, or 0x7f, is part of a name. Often the length before it is too large. The "
     "reader returns a wrong name, or loses its place.",
     "Repair mends a wrong length or separator; otherwise it sets the entry aside.")
CODE(CDB_BAD_UTF8, "cdb.bad-utf8", ERROR, "a name is not UTF-8",
     "Names are UTF-8. The reader fails on this one, or garbles it.",
     "Repair sets the entry aside.")
CODE(CDB_SIZE_MISMATCH, "cdb.size-mismatch", ERROR, "the size disagrees with the package list",
     "The list's newline and ETX are not where its size says. The reader skips by the size, and "
     "loses its place for the rest of the file.",
     "Repair writes the list's size. A small difference may also mean that bytes of a name were "
     "dropped or added, so then the fix is a guess.")
CODE(CDB_MISSING_NEWLINE, "cdb.missing-newline", ERROR, "the last package has no newline",
     "Each package name ends in 0x0a. The reader returns a wrong or incomplete list.",
     "Repair restores the newline or mends the size; otherwise it sets the entry aside.")
CODE(CDB_MISSING_ETX, "cdb.missing-etx", ERROR, "the entry does not end in ETX",
     "Each entry ends in 0x03. Where the byte is missing, the reader loses its place.",
     "Repair restores the byte.")
CODE(CDB_TRUNCATED, "cdb.truncated", ERROR, "the file ends inside an entry",
     "The writer truncates the file and then writes it piece by piece, so an interruption leaves "
     "this. If the cut is inside a package list, the reader returns the partial name as if it were "
     "whole.",
     "Repair completes the entry if only its ending is missing, and otherwise sets it aside.")
CODE(CDB_TRAILING_BYTES, "cdb.trailing-bytes", ERROR, "bytes are left over after the last entry",
     "Padding, a line end or zeros follow the entries. The reader takes them for another entry.",
     "Repair removes them. Zeros may have been entries, so they count as lost data.")
CODE(CDB_SECOND_HEADER, "cdb.second-header", ERROR, "a second header stands among the entries",
     "Two databases were joined. The reader takes the header for an entry, and loses its place.",
     "Repair removes the header, and sorts the entries of both if the first promises an order.")
CODE(CDB_OUT_OF_ORDER, "cdb.out-of-order", ERROR,
     "entries are out of order: a command is shorter than the one before it",
     "Current files list commands by length, shortest first. The reader gives up at the first "
     "longer name, so it never finds this one.",
     "Repair sorts the entries, and keeps those of one length in their order.")
CODE(CDB_UNSORTED, "cdb.unsorted-commands", WARNING,
     "a command is shorter than the one before it, so today's reader misses it",
     "Development builds wrote the long magic with version 0, and their entries in any order. "
     "Today's reader takes such a file, but gives up at the first longer name. Only the first such "
     "place is reported.",
     "Repair with --strict sorts the entries, and keeps those of one length in their order.")
CODE(CDB_DUPLICATE, "cdb.duplicate-command", WARNING, "a command is listed twice",
     "The reader stops at the first, so the second is out of reach. Only --strict looks for this.",
     "Repair with --strict sets the later entry aside.")

#define MAY_HAVE_SLIPPED "bytes may instead have been dropped from its text, or added"
#define MAY_REACH_FURTHER "the damage may reach into its content"
FIX(FIX_CDB_VERSION, CDB_VERSION, "wrote a known version", "the other would fit as well")
FIX(FIX_CDB_COMMAND_LENGTH, CDB_SIZE_MISMATCH, "corrected the command length of entry #",
    MAY_HAVE_SLIPPED)
FIX(FIX_CDB_LIST_SIZE, CDB_SIZE_MISMATCH, "corrected the package list's size of entry #",
    MAY_HAVE_SLIPPED)
FIX(FIX_CDB_ETX, CDB_MISSING_ETX, "restored the ETX of entry #", MAY_REACH_FURTHER)
FIX(FIX_CDB_ETX_IN_FRONT, CDB_MISSING_ETX, "restored the ETX in front of entry #", NULL)
FIX(FIX_CDB_LAST_NEWLINE, CDB_MISSING_NEWLINE, "restored the last newline of entry #",
    MAY_REACH_FURTHER)
FIX(FIX_CDB_NEWLINE, CDB_CONTROL_BYTE, "restored a newline of entry #",
    "the damaged byte may instead have been a letter of one longer name")
FIX(FIX_CDB_ENDING, CDB_TRUNCATED, "restored the ending of entry #", NULL)
FIX(FIX_CDB_PADDING, CDB_TRAILING_BYTES, "removed # byte~ behind the end",
    "they may instead be the start of an entry")
FIX(FIX_CDB_JOIN, CDB_SECOND_HEADER, "removed the # bytes of a second header", NULL)
FIX(FIX_CDB_SORT, CDB_OUT_OF_ORDER, "sorted the entries by length; the order broke in # place~",
    NULL)

CODE(NABLADB_CRC_MISMATCH, "nabladb.crc-mismatch", ERROR, "the checksum does not match the content",
     "The content or the checksum changed after the file was written. The reader rejects the file.",
     "Repair looks for the changed bits or bytes that make the checksum right. If there are none, "
     "it recomputes the checksum, as a guess. After a deliberate edit, use --reseal.")
CODE(NABLADB_CRC_NOT_INVERTED, "nabladb.crc-not-inverted", ERROR,
     "the checksum lacks its final inversion",
     "The specification does not mention the inversion, but the reader expects zlib's CRC-32, and "
     "rejects the file.",
     "Repair inverts the checksum, which proves the content.")
CODE(NABLADB_CRC_OVER_LEFTOVERS, "nabladb.crc-over-leftovers", ERROR,
     "the checksum covers the leftover bytes too",
     "The specification says that it covers the entire file, but the reader stops at the declared "
     "end, and rejects the file.",
     "Repair recomputes the checksum; the stored one proves the content.")
CODE(NABLADB_SIZE_WITHOUT_END_TAG, "nabladb.size-without-end-tag", ERROR,
     "the data size leaves out the end tag",
     "The specification can be read that way, but the format's own writer counts the 9 bytes of "
     "the end tag. The reader accepts the file if the checksum covers the header and that smaller "
     "size, and otherwise rejects it.",
     "Repair corrects the size and the checksum; the stored checksum proves the content.")
CODE(NABLADB_SIZE_MISMATCH, "nabladb.size-mismatch", ERROR,
     "the data size disagrees with where the entries end",
     "The size was damaged, or bytes were added or dropped. The reader takes its checksum over "
     "that many bytes, even past the end of the file.",
     "Repair writes the size that the entries have, and tests it against the checksum.")
CODE(NABLADB_UNKNOWN_TYPE, "nabladb.unknown-type", ERROR, "the type is unknown",
     "Types run from 1 to 12, and 0x80 starts an array. The reader cannot use the value.",
     "Repair restores the type if the checksum points at it, or if elements show an array; "
     "otherwise it sets the entry aside.")
CODE(NABLADB_TYPED_ARRAY, "nabladb.typed-array", ERROR, "an array's identifier carries a type",
     "The specification can be read as 0x80 plus the elements' type, but the reader expects "
     "exactly 0x80, and misreads anything else.",
     "Repair clears the type if the entry is then a sound array; otherwise it sets the entry "
     "aside.")
CODE(NABLADB_VALUE_SIZE, "nabladb.value-size", ERROR, "a value's length does not fit",
     "The length is not that of the value's type, or reaches past the end of the file. The reader "
     "trusts it, and loses its place.",
     "Repair mends the length; otherwise it sets the entry aside.")
CODE(NABLADB_BAD_STRING, "nabladb.bad-string", ERROR, "a string does not end at its length",
     "A name or string has no final NUL, or has one inside. The reader runs on past its end, or "
     "cuts it short.",
     "Repair mends the length or the NUL; otherwise it sets the entry aside.")
CODE(NABLADB_BAD_UTF8, "nabladb.bad-utf8", ERROR, "a string is not UTF-8",
     "Names and strings are UTF-8. The reader passes the bytes on unchecked.",
     "Repair restores the byte if the checksum points at it; otherwise it sets the entry aside.")
CODE(NABLADB_STRAY_ELEMENT, "nabladb.stray-element", ERROR, "an element stands outside any array",
     "An identifier with 0xc0 stands where an entry should start. The reader keeps its place, but "
     "the value has no name and belongs to no array.",
     "Repair restores a changed byte if the checksum points at one; otherwise it sets the element "
     "aside.")
CODE(NABLADB_COUNT_MISMATCH, "nabladb.count-mismatch", ERROR,
     "an array's count disagrees with its elements",
     "The count is not the number of elements that follow. The reader's walk ignores the count and "
     "keeps its place, but a program that trusts it gets the wrong number.",
     "Repair keeps the elements that are there, and writes their number.")
CODE(NABLADB_BAD_END_TAG, "nabladb.bad-end-tag", ERROR, "the end tag is missing, short or not zero",
     "Nine zero bytes end the entries. The reader looks only at the first of them, so it misses "
     "the end only where that one is wrong or gone.",
     "Repair writes the end tag.")
CODE(NABLADB_EARLY_END, "nabladb.early-end-tag", ERROR, "an end tag stands ahead of the declared end",
     "Zeroed bytes look like an end tag. The reader stops there, and misses every later entry.",
     "Repair sets the zeros aside, and keeps the entries behind them.")
CODE(NABLADB_TRUNCATED, "nabladb.truncated", ERROR, "the file ends before its declared end",
     "The file was cut. The reader takes its checksum over bytes that are not there.",
     "Repair sets the cut entry aside, and writes an end tag, a size and a checksum.")
CODE(NABLADB_LEFTOVERS, "nabladb.leftover-bytes", WARNING, "old bytes follow the end tag",
     "The editor overwrites files without truncating them. The reader ignores the rest, but it "
     "leaks what the file held before.",
     "Repair with --strict removes them.")
CODE(NABLADB_MIXED_ARRAY, "nabladb.mixed-array", WARNING, "an array has elements of several types",
     "The specification both allows and forbids this. The reader accepts it.",
     "Repair with --strict sets the array aside.")
CODE(NABLADB_BOOL, "nabladb.bool-above-one", WARNING, "a bool is above 1",
     "A bool is 0 or 1. The reader does not check that, and dump prints this one as true.",
     "Repair with --strict writes 1.")
CODE(NABLADB_UNREACHED, "nabladb.unreached-entry", WARNING,
     "a look-up by name gives up before this entry",
     "The reader's look-up counts the first element of each array twice, and gives up when its "
     "count reaches the data size. So it finds neither this entry nor any later one, though a walk "
     "through all entries does. Only --strict looks for this.",
     "Repair with --strict moves the largest array to the end. If that is not enough, it fails: "
     "then put a short element first in each array, with dump and build.")
CODE(NABLADB_DUPLICATE, "nabladb.duplicate-name", WARNING, "a name is used twice",
     "A look-up by name finds only one of them. Only --strict looks for this.",
     "Repair with --strict sets the later entry aside.")

#define MAY_BE_CHANCE "among so many tries, that could be chance"
FIX(FIX_NABLADB_STRING_LENGTH, NABLADB_BAD_STRING, "corrected the length of a string of entry #",
    MAY_HAVE_SLIPPED)
FIX(FIX_NABLADB_NUL, NABLADB_BAD_STRING, "restored the NUL of a string of entry #", MAY_REACH_FURTHER)
FIX(FIX_NABLADB_VALUE_LENGTH, NABLADB_VALUE_SIZE, "corrected the length of a value of entry #",
    MAY_REACH_FURTHER)
FIX(FIX_NABLADB_COUNT, NABLADB_COUNT_MISMATCH, "corrected the count of entry #",
    "whole elements may instead have been dropped, or added")
FIX(FIX_NABLADB_ELEMENTS, NABLADB_COUNT_MISMATCH, "kept # of the # elements of entry #",
    "the damage may reach into them")
FIX(FIX_NABLADB_ARRAY, NABLADB_UNKNOWN_TYPE, "wrote the array identifier of entry #", NULL)
FIX(FIX_NABLADB_TYPED_ARRAY, NABLADB_TYPED_ARRAY, "wrote the plain array identifier of entry #", NULL)
FIX(FIX_NABLADB_MOVE, NABLADB_UNREACHED, "moved entry # to the end", NULL)
FIX(FIX_NABLADB_END_TAG, NABLADB_BAD_END_TAG, "wrote the end tag", NULL)
FIX(FIX_NABLADB_CUT, NABLADB_TRUNCATED, "wrote an end tag after the last entry", NULL)
FIX(FIX_NABLADB_BYTE, NABLADB_CRC_MISMATCH,
    "restored the one changed byte that the checksum points at", MAY_BE_CHANCE)
FIX(FIX_NABLADB_BITS, NABLADB_CRC_MISMATCH,
    "restored the two changed bits that the checksum points at", MAY_BE_CHANCE)
FIX(FIX_NABLADB_INSERTED, NABLADB_CRC_MISMATCH,
    "removed # inserted byte~, which makes the checksum match", MAY_BE_CHANCE)
FIX(FIX_NABLADB_DROPPED, NABLADB_CRC_MISMATCH,
    "put back # dropped byte~, which makes the checksum match", MAY_BE_CHANCE)
FIX(FIX_NABLADB_SIZE, NABLADB_SIZE_MISMATCH, "corrected the data size", NULL)
FIX(FIX_NABLADB_MISREADING, NABLADB_CRC_MISMATCH,
    "rewrote the size and checksum as the reader expects them", NULL)
FIX(FIX_NABLADB_RESEAL, NABLADB_CRC_MISMATCH, "recomputed the size and the checksum",
    "the values are kept as they stand, and nothing vouches for them")
FIX(FIX_NABLADB_NEW_CRC, NABLADB_CRC_MISMATCH, "recomputed the checksum",
    "nothing vouches for the values; if you edited them on purpose, use --reseal")

CODE(CYDB_NO_FIELDS, "cydb.no-fields", ERROR, "the table has no fields",
     "The field count is 0, so the reader has no values to return.",
     "Repair counts the descriptors.")
CODE(CYDB_NO_CAPACITY, "cydb.no-capacity", ERROR, "the table has no capacity",
     "The capacity is 0, so no record has a slot. The reader throws an exception.",
     "Repair works it out from the file's size.")
CODE(CYDB_HEADER_SIZE, "cydb.header-size", ERROR, "the header size disagrees with the fields",
     "The header is 80 bytes, plus 9 and the name's length for each field. The reader looks for "
     "slots in the wrong place.",
     "Repair mends the size, the field count or a name's length, whichever makes all agree.")
CODE(CYDB_BITMAP_SIZE, "cydb.bitmap-size", ERROR, "the bitmap size disagrees with the fields",
     "A slot starts with one bit for each field. The reader takes values from the wrong bytes.",
     "Repair mends the bitmap size or the record size.")
CODE(CYDB_UNKNOWN_TYPE, "cydb.unknown-type", ERROR, "a field's type is unknown",
     "Types run from -1 to 11. The reader cannot return the field's values.",
     "Repair takes the type from --reference, or guesses one of the field's size. If the length "
     "of a name has put the descriptors out of line, it mends that.")
CODE(CYDB_FIELD_SIZE, "cydb.field-size", ERROR, "a field's size is not that of its type",
     "The size or the type is damaged. The reader ignores the size, so its values are wrong only "
     "if the type is.",
     "Repair mends the size or the type, whichever fits the other fields.")
CODE(CYDB_FIELD_PLACEMENT, "cydb.field-placement", ERROR, "a field overlaps another or leaves the slot",
     "The reader returns another field's bytes, or reads past the slot.",
     "Repair mends the field's offset, or the record size.")
CODE(CYDB_TRUNCATED, "cydb.truncated", ERROR, "the file has fewer bytes than its slots need",
     "The file was cut, bytes were dropped, or the capacity or record size is damaged. The reader "
     "reads past the end.",
     "Repair mends the header or realigns the slots. Slots that are gone become records of nulls.")
CODE(CYDB_TRAILING_BYTES, "cydb.trailing-bytes", ERROR, "the file has more bytes than its slots need",
     "Bytes were appended or inserted, or the capacity or record size is damaged. After an "
     "insertion, the reader returns garbage for every later slot.",
     "Repair mends the header, or removes the extra bytes where they came in.")
CODE(CYDB_HALF_EMPTY_INDEX, "cydb.half-empty-index", ERROR, "only part of the index says \"none\"",
     "In an empty table all five index values are none; in any other, only the first index may be. "
     "The reader goes by the min index alone: it takes the table for empty, or throws an exception "
     "where the values disagree.",
     "Repair rebuilds the index from its other values and the slots.")
CODE(CYDB_MIXED_NONE, "cydb.mixed-none-marks", ERROR,
     "an empty table has both marks for \"none\", with -1 as its min index",
     "Real files mark none with -2, and the specification with -1, so no writer mixes them. The "
     "reader goes by the min index alone, and crashes on an empty table where that is -1.",
     "Repair writes -2 throughout.")
CODE(CYDB_INDEX_MISMATCH, "cydb.index-mismatch", ERROR, "the index values disagree",
     "The indices and positions do not describe one run of slots within the capacity. The reader "
     "throws an exception.",
     "Repair rebuilds the index from its other values and the slots.")
CODE(CYDB_FIRST_INDEX, "cydb.first-index", ERROR, "the first index is not that of slot 0",
     "The first index names the record in slot 0. In a ring that has wrapped, the reader finds "
     "records from it. In one that has not, it misreads only if the value lies strictly between "
     "the min and the max index: it then takes that record from slot 0.",
     "Repair rebuilds the index from its other values and the slots.")
CODE(CYDB_UNREACHED, "cydb.unreached-records", ERROR, "the index does not reach these records",
     "The writer stores a record first and the index after it, and its very first append forgets "
     "the index altogether. No reader finds these records.",
     "Repair finishes the append, and extends the index. Where the index is further behind and the "
     "last slot is in use, the ring may have wrapped, so then the order is a guess.")
CODE(CYDB_SPARE_BIT, "cydb.spare-bit", ERROR, "a slot marks a field that does not exist",
     "The writer never sets such a bit, so the slot is damaged or out of line. The reader returns "
     "whatever it holds.",
     "Repair realigns slots that are out of line, or clears the bit if the rest of the slot is "
     "sound; otherwise the record becomes nulls.")
CODE(CYDB_BOOL, "cydb.bad-bool", ERROR, "a bool is above 1",
     "The writer stores only 0 and 1, so the slot is damaged or out of line. The reader returns "
     "whatever it holds.",
     "Repair mends a wrong type, or realigns slots that are out of line; otherwise the record "
     "becomes nulls, so that the others keep their index and time.")
CODE(CYDB_SPECIFIED_MARKS, "cydb.minus-one-marks", WARNING,
     "an empty table marks \"none\" with -1, on which the real reader crashes",
     "The specification asks for -1, but the real software writes -2, and crashes on an empty "
     "table whose min index is -1.",
     "Repair with --strict writes -2.")
CODE(CYDB_PAST_4_GIB, "cydb.past-4-gib", WARNING,
     "the table is larger than 4 GiB",
     "The real software computes offsets in 32 bits. Past 4 GiB it reads the wrong slots, and an "
     "append there overwrites the header.",
     "There is no repair that keeps the table as it is. Dump the records, and build a table of "
     "smaller capacity.")
CODE(CYDB_STRAY_BYTES, "cydb.stray-bytes", WARNING, "a null field or padding is not zero",
     "The reader ignores these bytes, but they can be a trace of damage to the slot.",
     "Repair with --strict zeroes them, unless they are slots that have slipped out of line.")
CODE(CYDB_UNUSED_SLOT, "cydb.data-in-unused-slot", WARNING, "a slot outside the ring is not zero",
     "The reader ignores slots that the index does not cover.",
     "Repair with --strict zeroes them.")
CODE(CYDB_RESERVED, "cydb.reserved-bytes", WARNING, "a reserved part of the header is not zero",
     "The writer zeroes these bytes, and the reader ignores them. The two option fields, at "
     "offsets 6 and 12, are not among them: the writer leaves those uninitialised.",
     "Repair with --strict zeroes them.")
CODE(CYDB_FIELD_NAME, "cydb.field-name", WARNING, "a field's name is not printable ASCII",
     "The specification asks for printable ASCII. The reader passes the bytes on unchecked.",
     "Repair with --strict replaces each other byte with an underscore.")
CODE(CYDB_TIME_OVERFLOW, "cydb.time-overflow", WARNING, "a record's time does not fit in 64 bits",
     "Origin plus index times duration overflows, so the reader computes a meaningless time.",
     "Repair with --strict sets the duration to 0, which leaves the records without times.")

#define MAY_REACH_NEIGHBOURS "the damage may reach into the slots on either side"
#define MAY_BE_RENUMBERED "their order, numbers and times may have been different"
FIX(FIX_CYDB_HEADER, CYDB_HEADER_SIZE, "corrected # byte~ of the header",
    "the fields, the origin or the duration may have been different")
FIX(FIX_CYDB_CAPACITY, CYDB_NO_CAPACITY, "corrected the capacity from # to #",
    "the file may instead have been cut, or have grown")
FIX(FIX_CYDB_BORROWED_HEADER, FILE_HEADER_LOST, "wrote the header of the reference",
    "the table's own numbers and times may have been different")
FIX(FIX_CYDB_BORROWED_FIELDS, FILE_HEADER_LOST, "wrote the fields of the reference",
    "the table's own may have been different")
FIX(FIX_CYDB_COUNTED, FILE_HEADER_LOST, "counted # slot~ for the capacity",
    "the file may have been cut, or have grown")
FIX(FIX_CYDB_OLD_HEADER, FILE_HEADER_LOST, "removed # byte~ in the place of the old header", MAY_BE_RENUMBERED)
FIX(FIX_CYDB_FIRST_SLOTS, FILE_HEADER_LOST,
    "removed # byte~ in front of the first whole slot, and left nulls in # slot~", MAY_BE_RENUMBERED)
FIX(FIX_CYDB_LOAN, FILE_BORROWED, "took # record~, from index # on, from copy #",
    "no checksum shows that the copy is right")
FIX(FIX_CYDB_NULLS, CYDB_SPARE_BIT, "left nulls in # damaged slot~, from slot #", MAY_REACH_NEIGHBOURS)
FIX(FIX_CYDB_INSERTED, CYDB_TRAILING_BYTES,
    "removed # byte~ at slot # to bring the later slots into line", MAY_REACH_NEIGHBOURS)
FIX(FIX_CYDB_DROPPED, CYDB_TRUNCATED,
    "made up for # missing byte~ at slot # to bring the later slots into line", MAY_REACH_NEIGHBOURS)
FIX(FIX_CYDB_FILL, CYDB_TRUNCATED, "wrote zeros for # missing byte~ at the end, from slot #",
    "they may instead be missing further ahead")
FIX(FIX_CYDB_JUNK, CYDB_TRAILING_BYTES, "removed # byte~ behind the last slot",
    "they may instead have come in further ahead")
FIX(FIX_CYDB_SPARE_BITS, CYDB_SPARE_BIT, "cleared the spare bits in the bitmap of slot #",
    MAY_REACH_FURTHER)
FIX(FIX_CYDB_KEPT, CYDB_STRAY_BYTES, "kept slot # as it is", "it shows traces of damage")
FIX(FIX_CYDB_INDEX, CYDB_INDEX_MISMATCH, "rebuilt the index: # record~, from index #", MAY_BE_RENUMBERED)
FIX(FIX_CYDB_NONE, CYDB_SPECIFIED_MARKS, "wrote -2 for \"none\"", NULL)
FIX(FIX_CYDB_APPEND, CYDB_UNREACHED, "finished the append of record #",
    "the record may have been written only in part")
FIX(FIX_CYDB_EXTEND, CYDB_UNREACHED, "extended the index to record #, which brings back # record~",
    MAY_BE_RENUMBERED)
FIX(FIX_CYDB_UNUSED, CYDB_UNUSED_SLOT, "zeroed unused slots, from slot # on",
    "they may instead have been records that the index did not reach")
FIX(FIX_CYDB_STRAYS, CYDB_STRAY_BYTES, "zeroed null fields and padding, from slot # on", NULL)
FIX(FIX_CYDB_NAME, CYDB_FIELD_NAME, "wrote underscores for the other bytes in the name of field #",
    "nothing tells what they were")
FIX(FIX_CYDB_NO_TIMES, CYDB_TIME_OVERFLOW, "set the duration to 0, since the times overflow",
    "the origin or the index may be what is wrong")

CODE(DR4_ZERO_LENGTH, "dr4.zero-length", ERROR, "a row has no fields",
     "A row's length is never 0. The reader returns a row without values.",
     "Repair mends the length; otherwise it sets the row aside.")
CODE(DR4_SIZE_MISMATCH, "dr4.size-mismatch", ERROR, "a row's size disagrees with its fields",
     "The size or the length is wrong, or bytes were added or dropped. The reader skips by the "
     "size, and loses its place for the rest of the file.",
     "Repair mends the size or the length; otherwise it sets the row aside.")
CODE(DR4_BAD_OFFSET, "dr4.bad-offset", ERROR, "an offset is not the start of a field",
     "The offsets are exactly the starts of the fields, and the first is 0. The reader takes other "
     "bytes for a value, even outside the row.",
     "Repair writes the start that no other offset names; otherwise it sets the row aside.")
CODE(DR4_UNKNOWN_MARK, "dr4.unknown-mark", ERROR, "a type mark is unknown",
     "The document's version has no such type, or a pair holds a pair. The reader cannot tell how "
     "long the field is.",
     "Repair writes the mark that fits the field and the other rows best; otherwise it sets the row "
     "aside.")
CODE(DR4_FIELD_OVERRUN, "dr4.field-overrun", ERROR, "a field leaves its row",
     "The field ends past the size of the row. The reader takes bytes of the next row for it.",
     "Repair mends the size, a length or a NUL; otherwise it sets the row aside.")
CODE(DR4_STOP_BYTE, "dr4.missing-stop-byte", ERROR, "a row has no stop byte",
     "Each row ends in a zero byte. The library's reader ignores it, but it may be the one visible "
     "end of other damage.",
     "Repair restores the byte if the rest of the row is sound; otherwise it sets the row aside.")
CODE(DR4_TRUNCATED, "dr4.truncated", ERROR, "the file ends inside a row",
     "The file was cut. The library's reader reports a bounds error for that row.",
     "Repair completes the row if only its stop byte is missing, and otherwise sets it aside. "
     "Then it ends the document.")
CODE(DR4_BAD_TERMINATOR, "dr4.bad-terminator", ERROR, "the terminator is missing, short or not zero",
     "Four zero bytes end a document. The library reads only rows, and does not miss them; but "
     "without them a cut between two rows cannot be ruled out.",
     "Repair writes the terminator.")
CODE(DR4_AFTER_TERMINATOR, "dr4.data-after-terminator", ERROR, "data follows the terminator",
     "Junk was appended, or zeroed bytes look like a terminator. The reader stops there, and "
     "misses every later row.",
     "Repair keeps the rows behind the zeros, and removes the rest.")
CODE(DR4_WRONG_DIALECT, "dr4.wrong-dialect", ERROR, "the rows do not confirm the version and sizer",
     "The header's version or sizer contradicts the rows, or is unknown with no whole row to go "
     "by. The reader misreads every row.",
     "Repair writes what the rows agree on.")
CODE(DR4_UNSTATED_DIALECT, "dr4.unstated-dialect", WARNING,
     "the version or sizer had to be taken from the rows",
     "They are unknown, or the sizer is 0 and the rows are narrower than 32 bits. Version 0.0.0 "
     "enforces neither, so its reader does not reject the file for that.",
     "Repair with --strict writes what the rows agree on.")
CODE(DR4_RESERVED, "dr4.reserved-byte", WARNING, "the reserved byte is not zero",
     "The reader ignores the last byte of the header.",
     "Repair with --strict zeroes it.")
CODE(DR4_EXTRA_ZEROS, "dr4.extra-zeros", WARNING, "zeros follow the terminator",
     "They are padding, or the end of the file was zeroed: the bytes cannot tell which. The reader "
     "stops at the terminator.",
     "Repair with --strict removes them.")
CODE(DR4_BOOL, "dr4.bool-above-one", WARNING, "a bool is above 1",
     "The library stores whatever it is given, and its reader returns that. dump prints this one "
     "as true.",
     "Repair with --strict writes 1.")
CODE(DR4_BARE_MAGIC, "dr4.bare-magic", WARNING, "the header is only a magic",
     "The library's example appender writes 3 bytes of the header, then 32-bit rows of version "
     "0.0.0. The rows are whole.",
     "Repair with --strict completes the header.")
CODE(DR4_REPEATED_MAGIC, "dr4.repeated-magic", WARNING, "the magic stands again between rows",
     "The library's example appender writes it on each run. The rows are whole, but the library's "
     "reader fails at the magic, and returns none of them.",
     "Repair with --strict removes it.")
CODE(DR4_UNTERMINATED_LOG, "dr4.unterminated-log", WARNING, "the appended rows have no terminator",
     "The library's example appender writes none, so a cut between two rows cannot be seen. The "
     "library's reader does not miss it.",
     "Repair with --strict adds it.")

FIX(FIX_DR4_SIZE, DR4_SIZE_MISMATCH, "corrected the size of row #", MAY_HAVE_SLIPPED)
FIX(FIX_DR4_LENGTH, DR4_SIZE_MISMATCH, "corrected the length of row #", NULL)
FIX(FIX_DR4_OFFSET, DR4_BAD_OFFSET, "corrected an offset of row #", NULL)
FIX(FIX_DR4_MARK, DR4_UNKNOWN_MARK, "wrote the type mark that fits a field of row #",
    "another type fits too, or the damage may reach into its value")
FIX(FIX_DR4_NUL, DR4_FIELD_OVERRUN, "restored the NUL of a string of row #", MAY_REACH_FURTHER)
FIX(FIX_DR4_VALUE_SIZE, DR4_FIELD_OVERRUN, "corrected the size of a value of row #", MAY_REACH_FURTHER)
FIX(FIX_DR4_STOP_BYTE, DR4_STOP_BYTE, "restored the stop byte of row #", MAY_REACH_FURTHER)
FIX(FIX_DR4_TERMINATOR, DR4_BAD_TERMINATOR, "wrote the terminator",
    "bytes may instead be missing from the last row, or from one behind it")
FIX(FIX_DR4_JUNK, DR4_AFTER_TERMINATOR, "removed # byte~ behind the terminator", NULL)
FIX(FIX_DR4_DIALECT, DR4_WRONG_DIALECT, "wrote the version and sizer that fit the rows", NULL)
FIX(FIX_DR4_COMPLETE_HEADER, DR4_BARE_MAGIC, "completed the header", NULL)
FIX(FIX_DR4_REMOVE_MAGIC, DR4_REPEATED_MAGIC, "removed a repeated magic", NULL)
/* clang-format on */

#undef CODE
#undef FIX
