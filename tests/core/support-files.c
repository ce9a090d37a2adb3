/* The part of the tests' support that makes and reads files.  */
#include "formats/metadata/metadata.h"
#include "support.h"

/* STOPS lists the exposures, with spaces between.  */
void
shoot_onto (Card *card, guint seed, const char *stops)
{
  g_autoptr (LatPicture) scene = lat_studio_scene (150, 100, seed);
  g_auto (GStrv) words = g_strsplit (stops, " ", -1);

  if (card->lamp)
    fill_box (scene, 135, 88, 6, 6, 40, 40, 40);
  for (char **word = words; *word; word++)
    {
      g_autoptr (LatFrame) frame = lat_studio_shoot (
          scene, &(LatShutter){ .stops = g_ascii_strtod (*word, NULL), .contrast = 1.2 });

      frame->tags.taken = card->clock;
      frame->tags.seconds *= card->untagged ? 0 : 96;
      card->clock += card->clock > 0 ? frame->tags.seconds + (card->burst ? 0.5 : 3) : 0;
      g_assert_true (
          lat_studio_save (frame, scratch ("%s/%d.jpg", card->folder, ++card->number), NULL));
    }
}

void
assert_groups (const char *folder, const char *options_text, const char *expected)
{
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse (options_text, NULL);
  g_autoptr (GPtrArray) groups = lat_batch_group ((const char *[]){ scratch ("%s", folder), NULL },
                                                  NULL, options, NULL, NULL, NULL),
                        jobs = lat_batch_plan_groups (groups, NULL, options);
  g_autoptr (GString) found = g_string_new (NULL);

  for (guint i = 0; i < jobs->len; i++)
    g_string_append_printf (found, "%s%u", i ? " " : "", ((LatJob *) jobs->pdata[i])->paths->len);
  g_assert_cmpstr (found->str, ==, expected);
}

static void
collect (gpointer log, LatBatchEvent event, const char *text)
{
  if (event == LAT_EVENT_FAILED || event == LAT_EVENT_LISTED)
    lat_note (log, "%s", text);
}

gboolean
go_on (gpointer data G_GNUC_UNUSED, double fraction G_GNUC_UNUSED)
{
  return TRUE;
}

LatBatch
run_batch (const char *in, const char *out, const char *text, GString *log, GError **error)
{
  g_autoptr (GString) unread = g_string_new (NULL);
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse (text, NULL);
  LatBatch batch = { .tell = collect, .progress = { go_on, log ? log : unread } };

  g_assert_true (lat_batch_run (&batch, scratch ("%s", in), scratch ("%s", out), options, error)
                 == (error == NULL));
  return batch;
}

void
tag_file (const char *path, const char *tag, const char *value)
{
  g_autoptr (LatMetadata) metadata = lat_metadata_open (path);

  g_assert_true (gexiv2_metadata_try_set_tag_string (metadata, tag, value, NULL));
  g_assert_true (gexiv2_metadata_save_file (metadata, path, NULL));
}

LatPicture *
opened (const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (LatFile) file = lat_file_inspect (path, &error);
  g_autoptr (LatFrame) frame = file ? lat_file_load (file, NULL, LAT_LOAD_WHOLE, &error) : NULL;

  g_assert_no_error (error);

  const LatFrameView view = lat_frame_view (frame);
  g_autoptr (LatPicture) stored = lat_picture_render (&view.source, NULL);

  return picture_in_space (stored, lat_srgb ());
}

char *
tag_of (const char *path, const char *tag)
{
  g_autoptr (LatMetadata) metadata = lat_metadata_open (path);

  return gexiv2_metadata_try_get_tag_string (metadata, tag, NULL);
}
