sources += files(
  'csv_file.c',
  'fixed_file.c',
  'import.c',
  'queries.c',
  'record.c',
  'record_reader.c',
  'store.c',
  'update.c',
)
