/* plug-in-hdr-batch, and its twin for shell scripts that start GIMP themselves.  */
#include "procedure.h"

#include "batch/batch.h"
#include "dialogs.h"
#include "drawables.h"

#include <unistd.h>

static gboolean
report_to_gimp (gpointer data G_GNUC_UNUSED, gdouble fraction)
{
  gimp_progress_update (fraction);
  return TRUE;
}

static void
tell_gimp (gpointer data G_GNUC_UNUSED, LatNews news, const gchar *text)
{
  if (news == LAT_NEWS_STARTED)
    gimp_progress_set_text (text);
  else if (news != LAT_NEWS_WRITTEN)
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
run (const LatCall *call, GError **error)
{
  LatBatch batch
      = { .host = lat_load_through_gimp, .tell = tell_gimp, .progress.report = report_to_gimp };
  gboolean done;

  if (call->mode == GIMP_RUN_NONINTERACTIVE)
    {
      gimp_progress_init (_ (lat_batch_table.label));
      done = run_folder (&batch, lat_call_text (call, 1), lat_call_text (call, 2),
                         lat_call_text (call, 3), error);
    }
  else
    done = lat_batch_dialog (&batch, error);
  call->results[0].data.d_int32 = batch.n_written;
  call->results[1].data.d_int32 = batch.n_failed;
  return done;
}

static const GimpParamDef arguments[]
    = { LAT_RUN_MODE_ARGUMENT,
        { GIMP_PDB_STRING, "in-folder", "The folder of brackets" },
        { GIMP_PDB_STRING, "out-folder",
          "Another folder, for the pictures; it is made if need be" },
        LAT_OPTIONS_ARGUMENT,
        LAT_ARGUMENTS_END };

static const GimpParamDef results[]
    = { { GIMP_PDB_INT32, "written", "How many pictures were written" },
        { GIMP_PDB_INT32, "failed", "How many brackets failed" },
        LAT_ARGUMENTS_END };

const LatProcedure lat_batch_procedure = {
  .name = "plug-in-hdr-batch",
  .blurb = N_ ("Turn a folder of brackets into finished pictures"),
  .help
  = "Finds the brackets in a folder, and merges, tone maps and writes each one, named after its "
    "first file. A bad bracket is named in a message and counted, and the rest go on. Pictures "
    "that exist already are skipped. Example options: \"format=tiff operator=durand "
    "tone.contrast=20 flare=yes\". The topic \"batch\" of plug-in-hdr-describe lists every key.",
  .menu_label = N_ ("_Batch HDR..."),
  .image_types = NULL,
  .arguments = arguments,
  .results = results,
  .run = run,
  .announce = lat_announce_in_menu,
};

/* One marked line for each line of TEXT, so that no file name can pass for a mark.  */
static void
print_marked (const gchar *mark, const gchar *text)
{
  g_auto (GStrv) lines = g_strsplit_set (text, "\r\n", -1);

  for (gchar **line = lines; *line; line++)
    printf ("\nlatitude-%s %s\n", mark, *line);
  fflush (stdout);
}

static void
tell_command (gpointer data G_GNUC_UNUSED, LatNews news, const gchar *text)
{
  static const gchar *const marks[] = { "say", "progress", "warn", "warn" };

  if (news != LAT_NEWS_WRITTEN)
    print_marked (marks[news], text);
}

/* A script stops a batch by ending GIMP, which this process would not notice by itself.  */
static gboolean
is_gimp_alive (gpointer gimp, gdouble fraction G_GNUC_UNUSED)
{
  return getppid () == GPOINTER_TO_INT (gimp);
}

/* The arguments come in the environment, where a file name needs no quoting and may be any bytes.
 */
static gboolean
run_command (const LatCall *call G_GNUC_UNUSED, GError **error G_GNUC_UNUSED)
{
  LatBatch batch = { .host = lat_load_through_gimp,
                     .tell = tell_command,
                     .progress = { is_gimp_alive, GINT_TO_POINTER (getppid ()) } };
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

static const GimpParamDef command_arguments[] = { LAT_RUN_MODE_ARGUMENT, LAT_ARGUMENTS_END };

const LatProcedure lat_batch_command_procedure = {
  .name = "plug-in-hdr-batch-command",
  .blurb = "Run a batch from the environment",
  .help
  = "Runs a batch from the environment variables LATITUDE_IN, LATITUDE_OUT and LATITUDE_OPTIONS, "
    "and reports on standard output. Scripts should call plug-in-hdr-batch.",
  .arguments = command_arguments,
  .run = run_command,
};
