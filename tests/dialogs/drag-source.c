/* drag-source FILE...: a small window from which the files can be dragged, as from a file manager.
 * It says "welcome" while the window under the pointer would take them, and ends with the drag.  */
#include <gtk/gtk.h>

#define POLL_MS 50

static gboolean
tell_welcome (gpointer context)
{
  if (gdk_drag_context_get_selected_action (context) != 0)
    g_print ("welcome\n");
  return G_SOURCE_CONTINUE;
}

static void
on_begin (GtkWidget *window G_GNUC_UNUSED, GdkDragContext *context)
{
  g_timeout_add (POLL_MS, tell_welcome, g_object_ref (context));
}

static void
on_get (GtkWidget *window G_GNUC_UNUSED, GdkDragContext *context G_GNUC_UNUSED,
        GtkSelectionData *selection, guint info G_GNUC_UNUSED, guint time G_GNUC_UNUSED,
        char **uris)
{
  gtk_selection_data_set_uris (selection, uris);
}

int
main (int argc, char **argv)
{
  gtk_init (&argc, &argv);

  g_auto (GStrv) uris = g_new0 (char *, argc);
  GtkWidget *window = gtk_window_new (GTK_WINDOW_TOPLEVEL);

  for (int i = 1; i < argc; i++)
    uris[i - 1] = g_filename_to_uri (argv[i], NULL, NULL);
  gtk_window_set_title (GTK_WINDOW (window), "Files");
  gtk_window_set_default_size (GTK_WINDOW (window), 40, 40);
  gtk_window_set_keep_above (GTK_WINDOW (window), TRUE);
  gtk_window_move (GTK_WINDOW (window), 0, 700);
  gtk_drag_source_set (window, GDK_BUTTON1_MASK, NULL, 0, GDK_ACTION_COPY);
  gtk_drag_source_add_uri_targets (window);
  g_signal_connect (window, "drag-begin", G_CALLBACK (on_begin), NULL);
  g_signal_connect (window, "drag-data-get", G_CALLBACK (on_get), uris);
  g_signal_connect (window, "drag-end", gtk_main_quit, NULL);
  gtk_widget_show (window);
  gtk_main ();
  return 0;
}
