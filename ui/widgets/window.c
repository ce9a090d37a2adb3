#include "widgets/window.h"

#include "widgets/memory.h"

/* Fits a screen of 1366 by 768, with a panel and a title bar.  */
#define WIDTH 1240
#define HEIGHT 690
#define LARGE_WIDTH 0.98 /* of the screen */
#define LARGE_HEIGHT 0.92
#define MESSAGE_HEIGHT 34

static void
append_help (GtkTextBuffer *buffer, const LatTable *table)
{
  GtkTextIter end;

  gtk_text_buffer_get_end_iter (buffer, &end);
  gtk_text_buffer_insert_with_tags_by_name (buffer, &end, _ (table->label), -1, "heading", NULL);

  g_autofree gchar *blurb = g_strdup_printf (" (%s)\n%s\n", table->name, _ (table->blurb));
  gtk_text_buffer_insert (buffer, &end, blurb, -1);
  for (const LatParam *param = table->params; param->key; param++)
    {
      g_autofree gchar *label = lat_param_plain_label (param),
                       *line = g_strdup_printf (" (%s): %s\n", param->key, _ (param->tooltip));

      gtk_text_buffer_insert_with_tags_by_name (buffer, &end, label, -1, "label", NULL);
      gtk_text_buffer_insert (buffer, &end, line, -1);
    }
  gtk_text_buffer_insert (buffer, &end, "\n", -1);
}

static void
show_help (const gchar *help_id G_GNUC_UNUSED, gpointer parent)
{
  const LatTable *table = g_object_get_data (G_OBJECT (gtk_widget_get_toplevel (parent)), "table");
  GtkWidget *dialog = gtk_dialog_new_with_buttons (
      _ ("Latitude Help"), GTK_WINDOW (gtk_widget_get_toplevel (parent)),
      GTK_DIALOG_DESTROY_WITH_PARENT, _ ("_Close"), GTK_RESPONSE_CLOSE, NULL);
  GtkWidget *text = g_object_new (GTK_TYPE_TEXT_VIEW, "editable", FALSE, "cursor-visible", FALSE,
                                  "wrap-mode", GTK_WRAP_WORD, "left-margin", 12, "right-margin", 12,
                                  "pixels-above-lines", 4, NULL);
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (GTK_TEXT_VIEW (text));

  gtk_text_buffer_create_tag (buffer, "heading", "weight", PANGO_WEIGHT_BOLD, "scale",
                              PANGO_SCALE_LARGE, NULL);
  gtk_text_buffer_create_tag (buffer, "label", "weight", PANGO_WEIGHT_BOLD, NULL);
  append_help (buffer, table);
  for (const LatTable *const *variant = table->variants; variant && *variant; variant++)
    append_help (buffer, *variant);
  lat_fill (gtk_dialog_get_content_area (GTK_DIALOG (dialog)), lat_scrolled (text, GTK_SHADOW_IN));
  gtk_window_set_default_size (GTK_WINDOW (dialog), 640, 560);
  g_signal_connect (dialog, "response", G_CALLBACK (gtk_widget_destroy), NULL);
  gtk_widget_show_all (dialog);
}

static gboolean
report (gpointer data, gdouble fraction)
{
  LatWindow *window = data;

  gtk_progress_bar_set_fraction (GTK_PROGRESS_BAR (window->bar), CLAMP (fraction, 0, 1));
  lat_pump_events ();
  return !window->cancelled;
}

static void
on_response (GtkDialog *dialog, gint response, LatWindow *window)
{
  if (response == GTK_RESPONSE_CANCEL || response == GTK_RESPONSE_DELETE_EVENT)
    window->cancelled = TRUE;
  else if (!window->busy && response != GTK_RESPONSE_HELP)
    g_object_set_data (G_OBJECT (dialog), "response", GINT_TO_POINTER (response));
}

static GtkWidget *
make_foot (LatWindow *window)
{
  GtkWidget *foot = lat_row (8), *lines = lat_column (0),
            *scrolled = lat_scrolled (lines, GTK_SHADOW_NONE), *bar_place = lat_column (0);

  window->message = lat_wrapping_label ();
  window->message_icon = gtk_image_new ();
  window->bar = gtk_progress_bar_new ();
  gtk_widget_set_size_request (scrolled, -1, MESSAGE_HEIGHT);
  gtk_widget_set_size_request (bar_place, 160, -1);
  gtk_widget_set_no_show_all (window->bar, TRUE);
  lat_pack (bar_place, window->bar);
  lat_pack (lines, window->message);
  lat_pack (lat_pack (foot, lat_column (0)), window->message_icon);
  lat_fill (foot, scrolled);
  lat_pack (foot, bar_place);
  return foot;
}

void
lat_window_init (LatWindow *window, const LatTable *table, const gchar *ok_label)
{
  g_autofree gchar *role = g_strconcat ("latitude-", table->name, NULL);
  const gint width = g_key_file_get_integer (lat_memory (), table->name, "width", NULL),
             height = g_key_file_get_integer (lat_memory (), table->name, "height", NULL);

  lat_toolkit_init ();
  *window = (LatWindow){ .table = table, .content = lat_row (8), .progress = { report, window } };
  window->dialog = gimp_dialog_new (_ (table->label), role, NULL, 0, show_help, role,
                                    _ ("Cop_y as Script-Fu"), LAT_RESPONSE_SCRIPT, _ ("_Reset"),
                                    LAT_RESPONSE_RESET, _ ("_Cancel"), GTK_RESPONSE_CANCEL, NULL);

  gimp_dialog_add_button (GIMP_DIALOG (window->dialog), ok_label, GTK_RESPONSE_OK);
  g_object_set_data (G_OBJECT (window->dialog), "table", (gpointer) table);
  gimp_window_set_transient (GTK_WINDOW (window->dialog));
  gtk_window_set_default_size (GTK_WINDOW (window->dialog), width > 0 ? width : WIDTH,
                               height > 0 ? height : HEIGHT);
  g_signal_connect (window->dialog, "response", G_CALLBACK (on_response), window);
  g_signal_connect (window->dialog, "delete-event", G_CALLBACK (gtk_true), NULL);

  GtkWidget *all = lat_column (4);
  gtk_container_set_border_width (GTK_CONTAINER (all), 6);
  lat_fill (all, window->content);
  lat_pack (all, make_foot (window));
  lat_fill (gtk_dialog_get_content_area (GTK_DIALOG (window->dialog)), all);
}

void
lat_window_add_button (LatWindow *window, const gchar *label, const gchar *tooltip, gint response)
{
  GtkWidget *button = gimp_dialog_add_button (GIMP_DIALOG (window->dialog), label, response),
            *ok = gtk_dialog_get_widget_for_response (GTK_DIALOG (window->dialog), GTK_RESPONSE_OK);

  gimp_help_set_help_data (button, tooltip, NULL);
  if (GTK_IS_BOX (gtk_widget_get_parent (ok)))
    gtk_box_reorder_child (GTK_BOX (gtk_widget_get_parent (ok)), ok, -1);
}

void
lat_window_enlarge (LatWindow *window)
{
  const GdkRectangle area = lat_work_area ();
  gint width, height;

  gtk_window_get_default_size (GTK_WINDOW (window->dialog), &width, &height);
  if (width == WIDTH && height == HEIGHT)
    gtk_window_set_default_size (GTK_WINDOW (window->dialog), (gint) (LARGE_WIDTH * area.width),
                                 (gint) (LARGE_HEIGHT * area.height));
}

void
lat_window_warn (LatWindow *window, const gchar *text)
{
  GtkWidget *all = gtk_widget_get_parent (window->content), *row = lat_pack (all, lat_row (6));

  lat_pack (row, gtk_image_new_from_icon_name (GIMP_ICON_DIALOG_WARNING, GTK_ICON_SIZE_MENU));
  lat_fill (row, g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "ellipsize",
                               PANGO_ELLIPSIZE_MIDDLE, NULL));
  gtk_box_reorder_child (GTK_BOX (all), row, 0);
}

void
lat_window_close (LatWindow *window)
{
  gint width, height;

  gtk_window_get_size (GTK_WINDOW (window->dialog), &width, &height);
  g_key_file_set_integer (lat_memory (), window->table->name, "width", width);
  g_key_file_set_integer (lat_memory (), window->table->name, "height", height);
  lat_memory_save ();
  gtk_widget_destroy (window->dialog);
}

void
lat_window_offer_close (LatWindow *window)
{
  gtk_button_set_label (GTK_BUTTON (gtk_dialog_get_widget_for_response (GTK_DIALOG (window->dialog),
                                                                        GTK_RESPONSE_CANCEL)),
                        _ ("_Close"));
}

void
lat_window_tell (LatWindow *window, const gchar *text, gboolean is_error)
{
  g_autofree gchar *trimmed = g_strchomp (g_utf8_make_valid (text, -1));

  if (g_str_equal (trimmed, gtk_label_get_text (GTK_LABEL (window->message))))
    return;
  gtk_label_set_text (GTK_LABEL (window->message), trimmed);
  if (*trimmed)
    gtk_image_set_from_icon_name (GTK_IMAGE (window->message_icon),
                                  is_error ? GIMP_ICON_DIALOG_ERROR : GIMP_ICON_DIALOG_INFORMATION,
                                  GTK_ICON_SIZE_LARGE_TOOLBAR);
  else
    gtk_image_clear (GTK_IMAGE (window->message_icon));
}

void
lat_window_set_busy (LatWindow *window, gboolean busy)
{
  static const gint responses[] = { GTK_RESPONSE_OK, LAT_RESPONSE_RESET, LAT_RESPONSE_SCRIPT,
                                    LAT_RESPONSE_SAVE, LAT_RESPONSE_EXPORT };

  GtkWindow *dialog = GTK_WINDOW (window->dialog);

  /* A widget that is not sensitive loses the focus.  */
  if (busy)
    g_object_set_data_full (
        G_OBJECT (dialog), "focus",
        gtk_window_get_focus (dialog) ? g_object_ref (gtk_window_get_focus (dialog)) : NULL,
        g_object_unref);
  window->busy = busy;
  gtk_widget_set_sensitive (window->content, !busy);
  gtk_widget_set_visible (window->bar, busy);
  gtk_progress_bar_set_fraction (GTK_PROGRESS_BAR (window->bar), 0);
  for (gsize i = 0; i < G_N_ELEMENTS (responses); i++)
    gtk_dialog_set_response_sensitive (GTK_DIALOG (window->dialog), responses[i], !busy);

  GtkWidget *focus = busy ? NULL : g_object_get_data (G_OBJECT (dialog), "focus");
  if (focus && gtk_widget_get_toplevel (focus) == window->dialog)
    gtk_window_set_focus (dialog, focus);
}

gint
lat_window_wait (LatWindow *window)
{
  GObject *dialog = G_OBJECT (window->dialog);

  while (!window->cancelled && !g_object_get_data (dialog, "response"))
    gtk_main_iteration ();
  return window->cancelled ? GTK_RESPONSE_CANCEL
                           : GPOINTER_TO_INT (g_object_steal_data (dialog, "response"));
}

void
lat_window_copy_script (LatWindow *window, const gchar *script)
{
  GtkClipboard *clipboard = gtk_widget_get_clipboard (window->dialog, GDK_SELECTION_CLIPBOARD);
  g_autofree gchar *message = g_strdup_printf (_ ("Copied: %s"), script);

  gtk_clipboard_set_text (clipboard, script, -1);
  gtk_clipboard_set_can_store (clipboard, NULL, 0);
  gtk_clipboard_store (clipboard);
  lat_window_tell (window, message, FALSE);
}
