/* The parts of the latitude-batch command, other than main.c.  */
#pragma once

#include "batch/batch.h"

#include <json-glib/json-glib.h>

/* gimp-host.c: a LatHostLoader that starts GIMP, if it is installed, to convert the file.  */
LatPicture *lat_load_by_running_gimp (const LatFile *file, LatStorage *storage, GError **error);

/* report.c: appends the JSON record of one bracket to BRACKETS.  */
void lat_report_add (JsonArray *brackets, const gchar *out_folder, const LatJobResult *result);

/* Returns the whole JSON report as a new string.  ERROR is what stopped the batch, or NULL.  */
gchar *lat_report_format (JsonArray *brackets, const LatBatch *batch, const GError *error);

/* terminal.c: progress on standard error, drawn as a bar if that is a terminal.  */
typedef struct
{
  gboolean is_terminal;
  gchar *label; /* names the current bracket */
  gint64 started, drawn;
} LatTerminal;

/* Announces the next bracket, draws the bar, and clears the bar before other output.  */
void lat_terminal_begin (LatTerminal *terminal, const gchar *label);
void lat_terminal_draw (LatTerminal *terminal, gdouble fraction);
void lat_terminal_erase (const LatTerminal *terminal);

/* complete.c: shell completion.  Prints each argument that starts with WORD and suits LINE, the
 * command typed so far.  */
void lat_print_completions (const gchar *word, const gchar *line);
