/* The parts of latitude-batch.  */
#pragma once

#include "batch/batch.h"

#include <json-glib/json-glib.h>

/* gimp-host.c: a LatHostLoader that has GIMP, if it is installed, convert the file.  */
LatPicture *lat_load_by_running_gimp (const LatFile *file, LatStorage *storage, GError **error);

/* report.c: adds to BRACKETS, and writes them all as one JSON object.  */
void lat_report_add (JsonArray *brackets, const gchar *out_folder, const LatJobResult *ending);
gchar *lat_report_format (JsonArray *brackets, const LatBatch *batch, const GError *error);

/* terminal.c: standard error, with a progress bar if that is a terminal.  */
typedef struct
{
  gboolean is_terminal;
  gchar *label; /* of the bracket in hand */
  gint64 started, drawn;
} LatTerminal;

void lat_terminal_begin (LatTerminal *terminal, const gchar *label);
void lat_terminal_draw (LatTerminal *terminal, gdouble fraction);
void lat_terminal_erase (const LatTerminal *terminal);

/* complete.c: prints each argument that starts with WORD, given the command LINE so far.  */
void lat_print_completions (const gchar *word, const gchar *line);
