sources += files(
  'csv_file.c',
  'fixed_file.c',
  'import.c',
  'queries.c',
  'record.c',
  'store.c',
  'update.c',
)
