#include "panels/frame-list.h"

#include "bracket/times.h"
#include "widgets/screen.h"
#include "settings/text.h"
#include "widgets/widgets.h"

#define THUMBNAIL_HEIGHT 30
#define ROW_HEIGHT 36
#define HEADER_HEIGHT 30
#define LEAST_ROWS 3
#define MOST_ROWS 5

enum
{
  REFERENCE,
  PIXBUF,
  NAME,
  TIME,
  CAMERA,
  STOPS,
  ORIGIN,
  HAS_TIME,
  N_COLUMNS
};

struct LatFrameList
{
  GtkWidget *scrolled, *view;
  GtkListStore *store;
  gboolean scrolls; /* or else it is as tall as its rows */
  gint count;       /* of the frames that have been merged, or 0 */
  gdouble stops[LAT_MAX_FRAMES], seconds[LAT_MAX_FRAMES]; /* as if only the time had varied */
  void (*edited) (gpointer data, const gchar *key, const gchar *value);
  gpointer data;
};

static void
on_reference (GtkCellRenderer *cell G_GNUC_UNUSED, const gchar *path, LatFrameList *list)
{
  g_autofree gchar *number = g_strdup_printf ("%d", (gint) g_ascii_strtoll (path, NULL, 10) + 1);

  list->edited (list->data, "reference", number);
}

/* Turns one edited exposure into a value for "times".  The other frames keep their present
 * exposures.  */
static void
on_exposure (GtkCellRenderer *cell, const gchar *path, const gchar *typed, LatFrameList *list)
{
  const gboolean in_seconds
      = GPOINTER_TO_INT (g_object_get_data (G_OBJECT (cell), "column")) == TIME;
  const gint edited = (gint) g_ascii_strtoll (path, NULL, 10);
  g_autoptr (GString) times = g_string_new (NULL);

  for (gint i = 0; i < list->count; i++)
    {
      g_autofree gchar *time = lat_format_seconds (list->seconds[i]);

      g_string_append (times, i ? " " : "");
      if (i == edited || in_seconds)
        g_string_append (times, i == edited ? typed : time);
      else
        lat_text_append_rounded (times, "%+.2f", list->stops[i]);
    }
  if (list->count > 0 && *typed)
    list->edited (list->data, "times", times->str);
}

static GtkCellRenderer *
add_column (LatFrameList *list, const gchar *title, GtkCellRenderer *cell, const gchar *attribute,
            gint column)
{
  GtkTreeViewColumn *shown
      = gtk_tree_view_column_new_with_attributes (title, cell, attribute, column, NULL);

  gtk_tree_view_column_set_expand (shown, column == NAME);
  if (column == TIME)
    gtk_tree_view_column_add_attribute (shown, cell, "editable", HAS_TIME);
  if (column == TIME || column == STOPS)
    g_signal_connect (cell, "edited", G_CALLBACK (on_exposure), list);
  g_object_set_data (G_OBJECT (cell), "column", GINT_TO_POINTER (column));
  gtk_tree_view_append_column (GTK_TREE_VIEW (list->view), shown);
  return cell;
}

LatFrameList *
lat_frame_list_new (gboolean narrow,
                    void (*edited) (gpointer data, const gchar *key, const gchar *value),
                    gpointer data)
{
  LatFrameList *list = g_memdup2 (
      &(LatFrameList){ .scrolls = !narrow, .edited = edited, .data = data }, sizeof (LatFrameList));

  list->store = gtk_list_store_new (N_COLUMNS, G_TYPE_BOOLEAN, GDK_TYPE_PIXBUF, G_TYPE_STRING,
                                    G_TYPE_STRING, G_TYPE_STRING, G_TYPE_STRING, G_TYPE_STRING,
                                    G_TYPE_BOOLEAN);
  list->view = gtk_tree_view_new_with_model (GTK_TREE_MODEL (list->store));
  g_object_unref (list->store);
  lat_keep_selection_readable (list->view);
  g_signal_connect (add_column (list, narrow ? _ ("Ref.") : _ ("Reference"),
                                g_object_new (GTK_TYPE_CELL_RENDERER_TOGGLE, "radio", TRUE, NULL),
                                "active", REFERENCE),
                    "toggled", G_CALLBACK (on_reference), list);
  add_column (list, "", gtk_cell_renderer_pixbuf_new (), "pixbuf", PIXBUF);
  add_column (list, _ ("Frame"),
              g_object_new (GTK_TYPE_CELL_RENDERER_TEXT, "wrap-width", narrow ? 150 : 240,
                            "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL),
              "text", NAME);
  if (!narrow)
    {
      add_column (list, _ ("Seconds"), gtk_cell_renderer_text_new (), "text", TIME);
      add_column (list, _ ("Camera"), gtk_cell_renderer_text_new (), "text", CAMERA);
    }
  add_column (list, _ ("Stops"), g_object_new (GTK_TYPE_CELL_RENDERER_TEXT, "editable", TRUE, NULL),
              "text", STOPS);
  if (!narrow)
    add_column (list, _ ("Stops known by"), gtk_cell_renderer_text_new (), "text", ORIGIN);
  gtk_widget_set_tooltip_text (
      list->view,
      _ ("Click a frame to see it and to paint it in. Click its stops to correct them."));
  list->scrolled = lat_scrolled (list->view, GTK_SHADOW_IN);
  gtk_scrolled_window_set_policy (GTK_SCROLLED_WINDOW (list->scrolled), GTK_POLICY_AUTOMATIC,
                                  narrow ? GTK_POLICY_NEVER : GTK_POLICY_AUTOMATIC);

  g_object_set_data_full (G_OBJECT (list->scrolled), "list", list, g_free);
  return list;
}

GtkWidget *
lat_frame_list_widget (const LatFrameList *list)
{
  return list->scrolled;
}

static GdkPixbuf *
thumbnail_of (GtkWidget *widget, const LatFrame *frame)
{
  const gint factor = MAX (MAX (frame->height, frame->width / 2) / THUMBNAIL_HEIGHT, 1);
  LatPlane *rgb[3];

  for (gint c = 0; c < 3; c++)
    {
      rgb[c] = lat_frame_reduce (frame, c, factor, NULL);
      LAT_EACH (i, rgb[c])
        rgb[c]->data[i] = lat_decode (rgb[c]->data[i]);
    }

  g_autoptr (LatPicture) small = lat_picture_from_planes (rgb, NULL, frame->space);
  return lat_screen_pixbuf (widget, small, frame->unit);
}

static gchar *
camera_text (const LatTags *tags)
{
  GString *text = g_string_new (NULL);

  if (tags->aperture > 0)
    g_string_append_printf (text, "f/%.2g  ", tags->aperture);
  if (tags->iso > 0)
    g_string_append_printf (text, "ISO %.0f", tags->iso);
  return g_string_free (text, FALSE);
}

void
lat_frame_list_set_frames (LatFrameList *list, const GPtrArray *names, const GPtrArray *frames)
{
  gtk_list_store_clear (list->store);
  list->count = 0;
  if (list->scrolls)
    gtk_widget_set_size_request (
        list->scrolled, -1,
        HEADER_HEIGHT + ROW_HEIGHT * CLAMP ((gint) names->len, LEAST_ROWS, MOST_ROWS));
  for (guint i = 0; i < names->len; i++)
    {
      const LatFrame *frame = frames ? frames->pdata[i] : NULL;
      g_autoptr (GdkPixbuf) thumbnail = frame ? thumbnail_of (list->view, frame) : NULL;
      g_autofree gchar *camera = frame ? camera_text (&frame->tags) : NULL;

      gtk_list_store_insert_with_values (list->store, NULL, -1, PIXBUF, thumbnail, NAME,
                                         names->pdata[i], CAMERA, camera, -1);
      /* Keep the row editable, so that a merge that failed for lack of exposures can be given
       * some.  */
      if (frame)
        {
          list->stops[list->count++] = 0;
          list->seconds[i] = 1;
        }
    }
}

void
lat_frame_list_show_merge (LatFrameList *list, const LatMerge *merge)
{
  const LatShot *reference = &merge->shots[merge->reference];
  const gboolean given = reference->origin == LAT_STOPS_GIVEN;
  const gdouble reference_seconds = given && merge->exposure.is_time
                                        ? exp2 (merge->exposure.stops)
                                        : reference->frame->tags.seconds;

  for (const LatShot *shot = merge->shots; shot < merge->shots + merge->n_shots; shot++)
    {
      const gint i = shot->position;
      GtkTreeIter row;

      list->stops[i] = shot->stops + log2f (shot->frame->unit / reference->frame->unit);
      list->seconds[i] = reference_seconds > 0 ? reference_seconds * exp2 (list->stops[i]) : 1;

      const gdouble seconds
          = given && merge->exposure.is_time ? list->seconds[i] : shot->frame->tags.seconds;
      g_autofree gchar *time = seconds > 0 ? lat_format_seconds (seconds) : NULL,
                       *stops = g_strdup_printf ("%+.2f", list->stops[i]);
      if (gtk_tree_model_iter_nth_child (GTK_TREE_MODEL (list->store), &row, NULL, i))
        gtk_list_store_set (list->store, &row, REFERENCE, shot == reference, TIME, time, HAS_TIME,
                            reference_seconds > 0, STOPS, stops, ORIGIN,
                            shot->origin == LAT_STOPS_GIVEN         ? _ ("typed in")
                            : shot->origin == LAT_STOPS_FROM_PIXELS ? _ ("measured")
                                                                    : _ ("camera's tags"),
                            -1);
    }
}

gint
lat_frame_list_selected (const LatFrameList *list)
{
  GList *rows = gtk_tree_selection_get_selected_rows (
      gtk_tree_view_get_selection (GTK_TREE_VIEW (list->view)), NULL);
  const gint index = rows ? gtk_tree_path_get_indices (rows->data)[0] : -1;

  g_list_free_full (rows, (GDestroyNotify) gtk_tree_path_free);
  return index;
}

GtkTreeSelection *
lat_frame_list_selection (const LatFrameList *list)
{
  return gtk_tree_view_get_selection (GTK_TREE_VIEW (list->view));
}
