#include "command.h"

/* JSON holds only valid UTF-8.  */
static JsonNode *
path_node (const gchar *path)
{
  g_autofree gchar *text = g_filename_display_name (path);

  return json_node_init_string (json_node_alloc (), text);
}

void
lat_report_add (JsonArray *brackets, const gchar *out_folder, const LatJobResult *result)
{
  static const gchar *const statuses[] = { [LAT_JOB_LISTED] = "listed",
                                           [LAT_JOB_SKIPPED] = "skipped",
                                           [LAT_JOB_WRITTEN] = "written",
                                           [LAT_JOB_FAILED] = "failed" };
  g_autofree gchar *picture = g_build_filename (out_folder, result->job->name, NULL);
  g_auto (GStrv) lines = g_strsplit (result->notes ? result->notes : "", "\n", -1);
  JsonObject *bracket = json_object_new ();
  JsonArray *frames = json_array_new (), *notes = json_array_new ();

  for (guint i = 0; i < result->frames->len; i++)
    json_array_add_element (frames, path_node (result->frames->pdata[i]));
  for (gchar **line = lines; *line; line++)
    if (**line)
      json_array_add_string_element (notes, *line);
  json_object_set_array_member (bracket, "frames", frames);
  json_object_set_member (bracket, "picture",
                          result->error ? json_node_new (JSON_NODE_NULL) : path_node (picture));
  json_object_set_string_member (bracket, "status", statuses[result->status]);
  json_object_set_array_member (bracket, "notes", notes);
  json_object_set_string_member (bracket, "error", result->error);
  json_object_set_double_member (bracket, "seconds", round (1000 * result->seconds) / 1000);
  json_array_add_object_element (brackets, bracket);
}

gchar *
lat_report_format (JsonArray *brackets, const LatBatch *batch, const GError *error)
{
  g_autoptr (JsonObject) report = json_object_new ();
  g_autoptr (JsonNode) root = json_node_init_object (json_node_alloc (), report);

  json_object_set_int_member (report, "version", 1);
  json_object_set_int_member (report, "written", batch->n_written);
  json_object_set_int_member (report, "skipped", batch->n_skipped);
  json_object_set_int_member (report, "failed", batch->n_failed);
  json_object_set_string_member (report, "error", error ? error->message : NULL);
  json_object_set_array_member (report, "brackets", json_array_ref (brackets));

  g_autofree gchar *text = json_to_string (root, TRUE);
  return g_strconcat (text, "\n", NULL);
}
