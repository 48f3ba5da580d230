/* Bytes beside their meaning. */
#include "tests/unit/samples.h"

static const char *fields_of(struct bytes file)
{
    return CHECK(file, .wants_fields = true).fields;
}

TEST(cdb_fields)
{
    assert_string_equal(fields_of(cut_to(cdb_sample(), 30)), "0+8 header.magic='\177COMMDB\177'\n"
                                                             "8+4 header.version=1\n"
                                                             "12+1 entry[0].command_length=2\n"
                                                             "13+2 entry[0].command='ls'\n"
                                                             "15+4 entry[0].package_length=10\n"
                                                             "19+10 entry[0].package='coreutils'\n"
                                                             "29+1 entry[0].end_command=3");
}

TEST(nabladb_fields)
{
    const char *fields = fields_of(ndb_sample());

    assert_contains(fields,
                    "0+8 header.magic='_NABLADB'\n8+4 header.data_size=90\n12+4 header.crc=");
    assert_contains(fields, "56+1 entry[2].type=128 (array)\n"
                            "57+4 entry[2].name_length=5\n"
                            "61+4 entry[2].count=2\n"
                            "65+5 entry[2].name='Irqs'\n"
                            "70+1 entry[2].element_type=195 (word)\n"
                            "71+4 entry[2].data_length=2\n"
                            "75+2 entry[2].value=257 (word)\n");
    assert_contains(fields, "96+1 entry[3].value=true (bool)\n97+9 end_tag=0");
}

TEST(cydb_fields)
{
    const char *fields = fields_of(cy_sample());

    assert_contains(fields, "24+8 header.origin=1000s\n"
                            "32+8 header.duration=60\n"
                            "40+4 header.bitmap_size=1\n"
                            "44+4 header.record_size=25\n"
                            "48+4 header.first_index=4294967294 (none)\n");
    assert_contains(fields, "91+2 field[1].type=1 (bool)\n"
                            "93+2 field[1].size=1\n"
                            "95+2 field[1].offset=2\n"
                            "97+2 field[1].options=0\n"
                            "99+1 field[1].name_length=2\n"
                            "100+2 field[1].name='f1'\n");
    assert_contains(fields, "138+1 slot[1].bitmap=<07>\n"
                            "139+2 slot[1].value=16673 (u16)\n"
                            "141+1 slot[1].value=true (bool)\n"
                            "142+4 slot[1].value=1632781107 (s32)\n");
}

TEST(dr4_fields)
{
    assert_contains(fields_of(dr4_sample()), "61+4 row[2].size=27\n"
                                             "65+4 row[2].length=2\n"
                                             "69+4 row[2].offset=0\n"
                                             "73+4 row[2].offset=8\n"
                                             "77+1 row[2].mark=15 (rawb)\n"
                                             "78+4 row[2].value_size=3\n"
                                             "82+3 row[2].value=<78797a> (rawb)\n"
                                             "85+1 row[2].mark=3 (ui08)\n"
                                             "86+1 row[2].value=41 (ui08)\n"
                                             "87+1 row[2].stop=0\n"
                                             "88+4 terminator=0");
}

TEST(a_damaged_record_shows_its_fields_up_to_the_fault)
{
    assert_contains(fields_of(with_byte(cdb_sample(), 39, 0xFF)),
                    "34+4 entry[1].package_length=4\n43+1 entry[2].command_length=4\n");
}
