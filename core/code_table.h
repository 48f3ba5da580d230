/* The table of findings. Reports, `explain`, SARIF rules and the docs all come from it.
 * A name is a promise: it is never changed or reused. Define CODE before including this file. */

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
     "Unpack it, and check the result; repair does not unpack.")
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
     "bytes. Which bytes they stood for depends on a code page that the file does not name. No "
     "reader finds its magic.",
     "Copy the original again, in binary mode; repair cannot undo the conversion.")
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
     "this. The reader fails on the last entry.",
     "Repair completes the entry if only its ending is missing, and otherwise sets it aside.")
CODE(CDB_TRAILING_BYTES, "cdb.trailing-bytes", ERROR, "bytes are left over after the last entry",
     "Padding, a line end or zeros follow the entries. The reader takes them for another entry.",
     "Repair removes them. Zeros may have been entries, so they count as lost data.")
CODE(CDB_OUT_OF_ORDER, "cdb.out-of-order", ERROR,
     "entries are out of order: a command is shorter than the one before it",
     "Current files list commands by length, shortest first. The reader gives up at the first "
     "longer name, so it never finds this one.",
     "Repair sorts the entries, and keeps those of one length in their order.")
CODE(CDB_DUPLICATE, "cdb.duplicate-command", WARNING, "a command is listed twice",
     "The reader stops at the first, so the second is out of reach. Only --strict looks for this.",
     "Repair with --strict sets the later entry aside.")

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
     "The specification can be read that way, but the reader counts the 9 bytes of the end tag, "
     "and rejects the file.",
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
     "An identifier with 0xc0 stands where an entry should start. The reader loses its place.",
     "Repair restores a changed byte if the checksum points at one; otherwise it sets the element "
     "aside.")
CODE(NABLADB_COUNT_MISMATCH, "nabladb.count-mismatch", ERROR,
     "an array's count disagrees with its elements",
     "The reader trusts the count: it misses elements, or takes other entries for them.",
     "Repair writes the number of elements that are there; if some may be lost, it sets the array "
     "aside.")
CODE(NABLADB_BAD_END_TAG, "nabladb.bad-end-tag", ERROR, "the end tag is missing, short or not zero",
     "Nine zero bytes end the entries. Without them the reader runs on past the end.",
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
CODE(NABLADB_DUPLICATE, "nabladb.duplicate-name", WARNING, "a name is used twice",
     "A look-up by name finds only one of them. Only --strict looks for this.",
     "Repair with --strict sets the later entry aside.")

CODE(CYDB_NO_FIELDS, "cydb.no-fields", ERROR, "the table has no fields",
     "The field count is 0, so the reader has no values to return.",
     "Repair counts the descriptors.")
CODE(CYDB_NO_CAPACITY, "cydb.no-capacity", ERROR, "the table has no capacity",
     "The capacity is 0, and the reader computes positions modulo the capacity.",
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
     "The reader takes the wrong number of bytes for the field.",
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
     "In an empty table all five index values are none; in any other, only the first index may "
     "be. The reader fails, or returns the wrong records.",
     "Repair rebuilds the index from its other values and the slots.")
CODE(CYDB_INDEX_MISMATCH, "cydb.index-mismatch", ERROR, "the index values disagree",
     "The indices and positions do not describe one run of slots within the capacity. The reader "
     "returns the wrong records, or reads outside the file.",
     "Repair rebuilds the index from its other values and the slots.")
CODE(CYDB_FIRST_INDEX, "cydb.first-index", ERROR, "the first index is not that of slot 0",
     "The reader computes positions from the first index, so it returns the wrong records.",
     "Repair rebuilds the index from its other values and the slots.")
CODE(CYDB_UNREACHED, "cydb.unreached-records", ERROR, "the index does not reach these records",
     "The writer stores a record first and the index after it, and its very first append forgets "
     "the index altogether. No reader finds these records.",
     "Repair extends the index. Where the last slot is in use the ring may have wrapped, so then "
     "the order is a guess.")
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
CODE(CYDB_STRAY_BYTES, "cydb.stray-bytes", WARNING, "a null field or padding is not zero",
     "The reader ignores these bytes, but they can be a trace of damage to the slot.",
     "Repair with --strict zeroes them.")
CODE(CYDB_UNUSED_SLOT, "cydb.data-in-unused-slot", WARNING, "a slot outside the ring is not zero",
     "The reader ignores slots that the index does not cover.",
     "Repair with --strict zeroes them.")
CODE(CYDB_RESERVED, "cydb.reserved-bytes", WARNING, "a reserved part of the header is not zero",
     "The reader ignores options and reserved bytes.",
     "Repair with --strict zeroes them.")
CODE(CYDB_FIELD_NAME, "cydb.field-name", WARNING, "a field's name is not printable ASCII",
     "The specification asks for printable ASCII. The reader passes the bytes on unchecked.",
     "Repair with --strict replaces each other byte with an underscore.")
CODE(CYDB_TIME_OVERFLOW, "cydb.time-overflow", WARNING, "a record's time does not fit in 64 bits",
     "Origin plus index times duration overflows, so the reader computes a meaningless time.",
     "Repair with --strict sets the duration to 0, which leaves the records without times.")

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
     "Repair writes the mark if only one fits the field; otherwise it sets the row aside.")
CODE(DR4_FIELD_OVERRUN, "dr4.field-overrun", ERROR, "a field leaves its row",
     "The field ends past the size of the row. The reader takes bytes of the next row for it.",
     "Repair mends the size, a length or a NUL; otherwise it sets the row aside.")
CODE(DR4_STOP_BYTE, "dr4.missing-stop-byte", ERROR, "a row has no stop byte",
     "Each row ends in a zero byte. The reader runs on into the next row.",
     "Repair restores the byte if the rest of the row is sound; otherwise it sets the row aside.")
CODE(DR4_TRUNCATED, "dr4.truncated", ERROR, "the file ends inside a row",
     "The file was cut. The reader reads past its end.",
     "Repair completes the row if only its stop byte is missing, and otherwise sets it aside. "
     "Then it ends the document.")
CODE(DR4_BAD_TERMINATOR, "dr4.bad-terminator", ERROR, "the terminator is missing, short or not zero",
     "Four zero bytes end a document. Without them the reader reads past the end.",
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
     "0.0.0. Its own software reads them back whole.",
     "Repair with --strict completes the header.")
CODE(DR4_REPEATED_MAGIC, "dr4.repeated-magic", WARNING, "the magic stands again between rows",
     "The library's example appender writes it on each run. Its own software reads the rows back "
     "whole.",
     "Repair with --strict removes it.")
CODE(DR4_UNTERMINATED_LOG, "dr4.unterminated-log", WARNING, "the appended rows have no terminator",
     "The library's example appender writes none, so a cut between two rows cannot be seen. Its "
     "own software reads them back whole.",
     "Repair with --strict adds it.")
/* clang-format on */
