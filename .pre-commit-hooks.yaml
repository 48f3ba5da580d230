- id: dbmend
  name: dbmend check
  description: Refuses damaged Commando CDB, NablaDB, CYDB and dr4 files. Needs dbmend on PATH.
  language: system
  entry: dbmend check
  args: [--] # a file's name may start with a dash
  files: (?i)(\.(cdb|ndb|cydb|dr4)|(^|/)cdb\.db)$
  exclude: (^|/)\._[^/]*$ # a Mac's companion files
