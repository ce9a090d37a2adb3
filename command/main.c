/* latitude-batch: a card of brackets to a folder of pictures, with no GIMP to start.  */
#include "command.h"

#include "base/system.h"

#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <unistd.h>

enum
{
  ALL_WELL,
  SOME_FAILED,
  BAD_ARGUMENTS,
  BY_SIGNAL = 128
};

static const gchar usage[]
    = "Usage: latitude-batch [--report=FILE] IN OUT [key=value...]\n"
      "\n"
      "Finds the exposure brackets in the folder IN and all below it, and writes one\n"
      "finished picture of each to the folder OUT. Those made already are skipped.\n"
      "\n"
      "  format=jpg|png|tiff|avif|exr|hdr|float-tiff   quality=1..100\n"
      "  size=PIXELS   space=srgb|p3|adobe|prophoto   gain-map=yes\n"
      "  operator=NAME   flare=yes   highlights=yes   series=yes|all   overwrite=yes\n"
      "  count=N      every bracket has N frames\n"
      "  dry-run=yes  list the brackets and write nothing\n"
      "  shard=K/N    take every Nth bracket, starting with the Kth\n"
      "  merge.KEY=  flare.KEY=  tone.KEY=  highlights.KEY=   a tool's own options\n"
      "\n"
      "  --report=FILE  write what became of each bracket as JSON; - is standard output\n"
      "  --version\n"
      "\n"
      "Exit status: 0 all well, 1 some brackets failed, 2 bad arguments or folders.\n"
      "See latitude-batch(1).\n";

typedef struct
{
  const gchar *in, *out, *report;
  LatTerminal terminal;
  JsonArray *brackets; /* or NULL */
} Run;

static volatile sig_atomic_t caught;

/* The batch stops at its next progress report, and removes its unfinished file.  */
static void
on_signal (int number)
{
  caught = number;
}

static gboolean
on_progress (gpointer data, gdouble fraction)
{
  lat_terminal_draw (&((Run *) data)->terminal, fraction);
  return !caught;
}

static void
say (const Run *run, FILE *stream, const gchar *text)
{
  lat_terminal_erase (&run->terminal);
  fprintf (g_strcmp0 (run->report, "-") == 0 ? stderr : stream, "%s\n", text);
  fflush (stream);
}

static void
on_event (gpointer data, LatBatchEvent event, const gchar *text)
{
  Run *run = data;

  if (event == LAT_EVENT_STARTED)
    lat_terminal_begin (&run->terminal, text);
  else if (event != LAT_EVENT_WRITTEN)
    say (run, event == LAT_EVENT_LISTED ? stdout : stderr, text);
}

static void
on_result (gpointer data, const LatJobResult *result)
{
  const Run *run = data;

  if (run->brackets)
    lat_report_add (run->brackets, run->out, result);
}

/* Appends one key=value argument to the options string.  The shell has removed the user's quotes,
 * so the value is quoted again.  */
static void
append_option (GString *options, const gchar *argument)
{
  const gchar *equals = strchr (argument, '=');

  if (!equals || (equals[1] == '"' && equals[2] && g_str_has_suffix (equals, "\"")))
    {
      g_string_append_printf (options, "%s ", argument);
      return;
    }

  g_autoptr (GString) value = g_string_new (equals + 1);
  g_string_replace (value, "\"", "\"\"", 0);
  g_string_append_printf (options, "%.*s=\"%s\" ", (gint) (equals - argument), argument,
                          value->str);
}

static gboolean
read_arguments (gchar **arguments, Run *run, GString *options)
{
  gboolean flags_ended = FALSE;

  for (gchar **at = arguments; *at; at++)
    if (!flags_ended && g_str_equal (*at, "--"))
      flags_ended = TRUE;
    else if (!flags_ended && g_str_has_prefix (*at, "--report="))
      run->report = *at + strlen ("--report=");
    else if (!flags_ended && g_str_equal (*at, "--report") && at[1])
      run->report = *++at;
    else if (!run->out)
      *(run->in ? &run->out : &run->in) = *at;
    else
      append_option (options, *at);
  return run->out != NULL;
}

/* Writes the JSON report to REPORT, or to standard output if that is NULL.  */
static gboolean
write_report (const Run *run, LatDraft *report, const LatBatch *batch, const GError *cause,
              GError **error)
{
  g_autofree gchar *text = lat_report_format (run->brackets, batch, cause);

  if (!report)
    return fputs (text, stdout) >= 0 || lat_fail_write (error, "-", g_strerror (errno));
  return lat_draft_write (report, text, strlen (text), error) && lat_draft_publish (report, error);
}

static int
run_batch (Run *run, const gchar *text)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GError) report_error = NULL;
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse (text, &error);
  g_autofree gchar *in = lat_path_from_argument (run->in), *out = lat_path_from_argument (run->out);
  g_autoptr (JsonArray) brackets = run->brackets = run->report ? json_array_new () : NULL;
  /* Create the report file first, so that a bad name is refused before any work is done.  */
  g_autoptr (LatDraft) report = options && run->report && !g_str_equal (run->report, "-")
                                    ? lat_draft_new (run->report, &error)
                                    : NULL;
  LatBatch batch = { .host = lat_load_by_running_gimp,
                     .tell = on_event,
                     .record = on_result,
                     .progress = { on_progress, run } };

  if (!error)
    {
      lat_batch_run (&batch, in, out, options, &error);
      if (brackets && !write_report (run, report, &batch, error, &report_error))
        say (run, stderr, report_error->message);
    }
  if (error)
    say (run, stderr, error->message);
  if (caught || error)
    return caught ? BY_SIGNAL + caught : BAD_ARGUMENTS;

  g_autofree gchar *summary = lat_batch_summary (&batch);
  if (batch.n_written + batch.n_skipped + batch.n_failed > 0)
    say (run, stdout, summary);
  return report_error ? BAD_ARGUMENTS : batch.n_failed ? SOME_FAILED : ALL_WELL;
}

static void
set_up (void)
{
  g_autofree gchar *locales = lat_system_locale_folder ();

  setlocale (LC_ALL, "");
  bindtextdomain (GETTEXT_PACKAGE, locales);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
  signal (SIGINT, on_signal);
  signal (SIGTERM, on_signal);

#ifdef SIGHUP
  signal (SIGHUP, on_signal);
#endif

  lat_init ();
}

int
main (int argc G_GNUC_UNUSED, char **given)
{
  g_auto (GStrv) argv = lat_system_arguments (given);
  const guint count = g_strv_length (argv);
  const gchar *first = count > 1 ? argv[1] : "";
  g_autoptr (GString) options = g_string_new (NULL);
  Run run = { .terminal.is_terminal = isatty (STDERR_FILENO) };

  if (g_str_equal (first, "-h") || g_str_equal (first, "--help")
      || g_str_equal (first, "--version"))
    {
      fputs (g_str_equal (first, "--version") ? "latitude-batch " LAT_VERSION "\n" : usage, stdout);
      return ALL_WELL;
    }
  if (g_str_equal (first, "--complete") && count == 4)
    {
      lat_print_completions (argv[2], argv[3]);
      return ALL_WELL;
    }
  if (count < 1 || !read_arguments (argv + 1, &run, options))
    {
      fputs (usage, stderr);
      return BAD_ARGUMENTS;
    }
  set_up ();

  const int status = run_batch (&run, options->str);
  g_free (run.terminal.label);
  return status;
}
