- id: dbmend
  name: dbmend check
  description: Refuses damaged Commando CDB, NablaDB, CYDB and dr4 files. Needs dbmend on PATH.
  language: system
  entry: dbmend check
  files: (?i)(\.(cdb|ndb|cydb|dr4)|(^|/)cdb\.db)$
