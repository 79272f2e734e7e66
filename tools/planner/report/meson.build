sources += files(
  'chart.c',
  'diagram.c',
  'page.c',
  'pictures.c',
  'summary.c',
  'summary_json.c',
)
