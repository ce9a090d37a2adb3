/* plug-in-hdr-batch, and its twin for shell scripts that start GIMP themselves.  */
#include "procedure.h"

#include "batch/batch.h"
#include "batch/choices.h"
#include "caller.h"
#include "develop.h"
#include "images.h"

static gboolean
report_to_gimp (gpointer data G_GNUC_UNUSED, gdouble fraction)
{
  gimp_progress_update (fraction);
  return TRUE;
}

static void
tell_gimp (gpointer data G_GNUC_UNUSED, LatBatchEvent event, const gchar *text)
{
  if (event == LAT_EVENT_STARTED)
    gimp_progress_set_text (text);
  else if (event != LAT_EVENT_WRITTEN)
    lat_show_notes (text);
}

static gboolean
run_folder (LatBatch *batch, const gchar *in, const gchar *out, const gchar *text, GError **error)
{
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse (text, error);
  g_autofree gchar *in_folder = lat_path_from_argument (in),
                   *out_folder = lat_path_from_argument (out);

  return options && lat_batch_run (batch, in_folder, out_folder, options, error);
}

static gboolean
run (LatCall *call, GError **error)
{
  LatBatch batch
      = { .host = lat_load_through_gimp, .tell = tell_gimp, .progress.report = report_to_gimp };
  gboolean done;

  if (call->mode == GIMP_RUN_INTERACTIVE || (lat_is_watched (call->mode) && !*call->texts[0]))
    done = lat_open_photo_window (call, &batch, error);
  else
    {
      g_autofree gchar *last
          = call->mode == GIMP_RUN_WITH_LAST_VALS ? lat_batch_last_options () : NULL;

      gimp_progress_init (_ (lat_batch_table.label));
      done = run_folder (&batch, call->texts[0], call->texts[1], last ? last : call->texts[2],
                         error);
    }
  call->counts[0] = batch.n_written;
  call->counts[1] = batch.n_failed;
  return done;
}

const LatProcedure lat_batch_procedure = {
  .name = "plug-in-hdr-batch",
  .blurb = N_ ("Turn a folder of brackets into finished pictures"),
  .help
  = "Finds the brackets in a folder, and merges, tone maps and writes each one, named after its "
    "first file. A bad bracket is named in a message and counted, and the rest go on. Pictures "
    "that exist already are skipped. Example options: \"format=tiff operator=durand "
    "tone.contrast=20 flare=yes\". The topic \"batch\" of plug-in-hdr-describe lists every key.",
  .menu_label = N_ ("_Batch HDR..."),
  .texts = { { LAT_VALUE_TEXT, "in-folder", "The folder of brackets", NULL },
             { LAT_VALUE_TEXT, "out-folder",
               "Another folder, for the pictures; it is made if need be", NULL },
             LAT_OPTIONS_TEXT },
  .results = { { LAT_VALUE_COUNT, "written", "How many pictures were written", NULL },
               { LAT_VALUE_COUNT, "failed", "How many brackets failed", NULL } },
  .run = run,
  .menus = { LAT_MENU },
};

/* Prints each line of TEXT after MARK, so that a file name with a newline cannot pass for a
 * mark.  */
static void
print_marked (const gchar *mark, const gchar *text)
{
  g_auto (GStrv) lines = g_strsplit_set (text, "\r\n", -1);

  for (gchar **line = lines; *line; line++)
    printf ("\nlatitude-%s %s\n", mark, *line);
  fflush (stdout);
}

static void
tell_command (gpointer data G_GNUC_UNUSED, LatBatchEvent event, const gchar *text)
{
  static const gchar *const marks[] = { [LAT_EVENT_LISTED] = "say",
                                        [LAT_EVENT_STARTED] = "progress",
                                        [LAT_EVENT_NOTE] = "warn",
                                        [LAT_EVENT_FAILED] = "warn" };

  if (event != LAT_EVENT_WRITTEN)
    print_marked (marks[event], text);
}

/* A script stops a batch by ending GIMP, which this process would not notice by itself.  */
static gboolean
is_gimp_alive (gpointer gimp, gdouble fraction G_GNUC_UNUSED)
{
  return lat_system_parent () == GPOINTER_TO_INT (gimp);
}

/* The arguments come in the environment, where a file name needs no quoting and may be any bytes.
 */
static gboolean
run_command (LatCall *call G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
  LatBatch batch = { .host = lat_load_through_gimp,
                     .tell = tell_command,
                     .progress = { is_gimp_alive, GINT_TO_POINTER (lat_system_parent ()) } };
  g_autoptr (GError) cause = NULL;

  if (!run_folder (&batch, g_getenv ("LATITUDE_IN"), g_getenv ("LATITUDE_OUT"),
                   g_getenv ("LATITUDE_OPTIONS"), &cause))
    {
      print_marked ("warn", cause->message);
      print_marked ("exit", "2");
      return TRUE;
    }

  g_autofree gchar *summary = lat_batch_summary (&batch);
  if (batch.n_written + batch.n_skipped + batch.n_failed > 0)
    print_marked ("say", summary);
  print_marked ("exit", batch.n_failed ? "1" : "0");
  return TRUE;
}

const LatProcedure lat_batch_command_procedure = {
  .name = "plug-in-hdr-batch-command",
  .blurb = "Run a batch from the environment",
  .help
  = "Runs a batch from the environment variables LATITUDE_IN, LATITUDE_OUT and LATITUDE_OPTIONS, "
    "and reports on standard output. Scripts should call plug-in-hdr-batch.",
  .run = run_command,
};
