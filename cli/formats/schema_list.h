/* The formats that have a schema. The includer defines SCHEMA. */
SCHEMA(cdb)
SCHEMA(nabladb)
SCHEMA(cydb)
SCHEMA(dr4)
