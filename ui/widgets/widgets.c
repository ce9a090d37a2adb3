#include "widgets/widgets.h"

#include "widgets/memory.h"

GtkWidget *
lat_pack (GtkWidget *box, GtkWidget *child)
{
  gtk_box_pack_start (GTK_BOX (box), child, FALSE, FALSE, 0);
  return child;
}

GtkWidget *
lat_fill (GtkWidget *box, GtkWidget *child)
{
  gtk_box_pack_start (GTK_BOX (box), child, TRUE, TRUE, 0);
  return child;
}

GtkWidget *
lat_labelled_row (GtkWidget *box, const gchar *label, GtkWidget *control, const gchar *tooltip)
{
  GtkWidget *row = lat_pack (box, lat_row (6)), *text = lat_pack (row, lat_left_label (label));

  if (!g_object_get_data (G_OBJECT (box), "labels"))
    g_object_set_data_full (G_OBJECT (box), "labels",
                            gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL), g_object_unref);
  gtk_size_group_add_widget (g_object_get_data (G_OBJECT (box), "labels"), text);
  gtk_label_set_mnemonic_widget (GTK_LABEL (text), control);
  g_object_set_data (G_OBJECT (row), "label", text);
  gimp_help_set_help_data (lat_fill (row, control), tooltip, NULL);
  return row;
}

GtkWidget *
lat_button (GtkWidget *box, const gchar *label, const gchar *tooltip, GCallback clicked,
            gpointer data)
{
  GtkWidget *button = gtk_button_new_with_mnemonic (label);

  gimp_help_set_help_data (button, tooltip, NULL);
  g_signal_connect_swapped (button, "clicked", clicked, data);
  lat_pack (box, button);
  return button;
}

GtkWidget *
lat_toggle (GtkWidget *box, GtkWidget *button, const gchar *tooltip, GCallback toggled,
            gpointer data)
{
  gtk_toggle_button_set_mode (GTK_TOGGLE_BUTTON (button), FALSE);
  gimp_help_set_help_data (button, tooltip, NULL);
  g_signal_connect_swapped (button, "toggled", toggled, data);
  return lat_pack (box, button);
}

static gboolean
pass_wheel_on (GtkWidget *widget)
{
  g_signal_stop_emission_by_name (widget, "scroll-event");
  return FALSE;
}

GtkWidget *
lat_ignore_wheel (GtkWidget *widget)
{
  g_signal_connect (widget, "scroll-event", G_CALLBACK (pass_wheel_on), NULL);
  return widget;
}

GtkWidget *
lat_combo (void)
{
  GtkWidget *combo = lat_ignore_wheel (gtk_combo_box_text_new ());
  g_autoptr (GList) cells = gtk_cell_layout_get_cells (GTK_CELL_LAYOUT (combo));

  g_object_set (cells->data, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  gtk_widget_set_size_request (combo, 120, -1);
  return combo;
}

gboolean
lat_is_on (GtkWidget *button)
{
  return button && gtk_toggle_button_get_active (GTK_TOGGLE_BUTTON (button));
}

static void
show_inside (GtkExpander *fold)
{
  GtkWidget *inside = g_object_get_data (G_OBJECT (fold), "inside");

  gtk_widget_show_all (inside);
  gtk_widget_set_visible (gtk_widget_get_parent (inside), gtk_expander_get_expanded (fold));
}

/* A fold that the user has just opened scrolls into sight.  */
static void
on_inside_placed (GtkWidget *inside, const GtkAllocation *room)
{
  GtkWidget *scrolled = gtk_widget_get_ancestor (inside, GTK_TYPE_SCROLLED_WINDOW);
  GtkAllocation heading;

  gtk_widget_get_allocation (lat_fold_heading (inside), &heading);
  if (g_object_steal_data (G_OBJECT (inside), "opened") && scrolled)
    gtk_adjustment_clamp_page (gtk_scrolled_window_get_vadjustment (GTK_SCROLLED_WINDOW (scrolled)),
                               heading.y, room->y + room->height);
}

static void
on_fold (GtkExpander *fold, GParamSpec *property G_GNUC_UNUSED, const gchar *window_name)
{
  g_key_file_set_boolean (lat_memory (), window_name, g_object_get_data (G_OBJECT (fold), "name"),
                          gtk_expander_get_expanded (fold));
  g_object_set_data (g_object_get_data (G_OBJECT (fold), "inside"), "opened",
                     GINT_TO_POINTER (gtk_expander_get_expanded (fold)));
  show_inside (fold);
}

/* The column is no child of the expander, so that a switch can stand beside the label.  */
GtkWidget *
lat_fold (GtkWidget *box, const gchar *label, const gchar *window_name, const gchar *name)
{
  GtkWidget *heading = lat_pack (box, lat_row (4)),
            *fold = lat_fill (heading, gtk_expander_new_with_mnemonic (label)),
            *holder = lat_pack (box, lat_column (0)), *inside = lat_pack (holder, lat_column (4));

  gtk_expander_set_expanded (GTK_EXPANDER (fold),
                             g_key_file_get_boolean (lat_memory (), window_name, name, NULL));
  gtk_container_set_border_width (GTK_CONTAINER (inside), 2);
  gtk_widget_set_no_show_all (holder, TRUE);
  g_object_set_data (G_OBJECT (fold), "name", (gpointer) name);
  g_object_set_data (G_OBJECT (fold), "inside", inside);
  g_object_set_data (G_OBJECT (inside), "heading", heading);
  g_signal_connect (fold, "notify::expanded", G_CALLBACK (on_fold), (gpointer) window_name);
  g_signal_connect_after (inside, "size-allocate", G_CALLBACK (on_inside_placed), NULL);
  g_signal_connect (fold, "show", G_CALLBACK (show_inside), NULL);
  return inside;
}

GtkWidget *
lat_fold_heading (GtkWidget *inside)
{
  return g_object_get_data (G_OBJECT (inside), "heading");
}

GtkWidget *
lat_scrolled (GtkWidget *child, GtkShadowType shadow)
{
  GtkWidget *scrolled = gtk_scrolled_window_new (NULL, NULL);

  gtk_scrolled_window_set_policy (GTK_SCROLLED_WINDOW (scrolled), GTK_POLICY_NEVER,
                                  GTK_POLICY_AUTOMATIC);
  gtk_scrolled_window_set_shadow_type (GTK_SCROLLED_WINDOW (scrolled), shadow);
  if (GTK_IS_BOX (child))
    {
      gtk_container_add (
          GTK_CONTAINER (scrolled),
          g_object_new (GTK_TYPE_VIEWPORT, "shadow-type", GTK_SHADOW_NONE, "child", child, NULL));
      gtk_container_set_focus_vadjustment (
          GTK_CONTAINER (child),
          gtk_scrolled_window_get_vadjustment (GTK_SCROLLED_WINDOW (scrolled)));
    }
  else
    gtk_container_add (GTK_CONTAINER (scrolled), child);
  return scrolled;
}

static void
destroy_child (GtkWidget *child, gpointer data G_GNUC_UNUSED)
{
  gtk_widget_destroy (child);
}

void
lat_empty_box (GtkWidget *box)
{
  gtk_container_foreach (GTK_CONTAINER (box), destroy_child, NULL);
}

GPtrArray *
lat_choose_files (GtkWidget *parent, const gchar *title, GtkFileChooserAction action,
                  gboolean several, const gchar *suggestion)
{
  const gboolean saving = action == GTK_FILE_CHOOSER_ACTION_SAVE;
  GtkWidget *window = gtk_file_chooser_dialog_new (
      title, GTK_WINDOW (gtk_widget_get_toplevel (parent)), action, _ ("_Cancel"),
      GTK_RESPONSE_CANCEL, saving ? _ ("_Save") : _ ("_Open"), GTK_RESPONSE_OK, NULL);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER (window);
  g_autofree gchar *last_folder = g_key_file_get_string (lat_memory (), "latitude", "folder", NULL);
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);

  gtk_dialog_set_default_response (GTK_DIALOG (window), GTK_RESPONSE_OK);
  gtk_file_chooser_set_select_multiple (chooser, several);
  gtk_file_chooser_set_do_overwrite_confirmation (chooser, TRUE);
  if (!last_folder || !gtk_file_chooser_set_current_folder_uri (chooser, last_folder))
    gtk_file_chooser_set_current_folder (chooser, g_get_home_dir ());
  if (saving)
    gtk_file_chooser_set_current_name (chooser, suggestion);

  g_autoptr (GSList) chosen = gtk_dialog_run (GTK_DIALOG (window)) == GTK_RESPONSE_OK
                                  ? gtk_file_chooser_get_filenames (chooser)
                                  : NULL;
  for (const GSList *path = chosen; path; path = path->next)
    g_ptr_array_add (paths, path->data);
  gtk_widget_destroy (window);

  g_autofree gchar *folder = chosen ? g_path_get_dirname (chosen->data) : NULL,
                   *uri = folder ? g_filename_to_uri (folder, NULL, NULL) : NULL;
  if (uri)
    g_key_file_set_string (lat_memory (), "latitude", "folder", uri);
  return paths;
}

gboolean
lat_confirm (GtkWidget *parent, const gchar *question, const gchar *verb)
{
  GtkWidget *dialog
      = gtk_message_dialog_new (GTK_WINDOW (gtk_widget_get_toplevel (parent)), GTK_DIALOG_MODAL,
                                GTK_MESSAGE_QUESTION, GTK_BUTTONS_NONE, "%s", question);

  gtk_window_set_title (GTK_WINDOW (dialog), "Latitude");
  gtk_dialog_add_buttons (GTK_DIALOG (dialog), _ ("_Cancel"), GTK_RESPONSE_CANCEL, verb,
                          GTK_RESPONSE_OK, NULL);

  const gboolean agreed = gtk_dialog_run (GTK_DIALOG (dialog)) == GTK_RESPONSE_OK;
  gtk_widget_destroy (dialog);
  return agreed;
}

typedef struct
{
  void (*dropped) (gpointer data, const GPtrArray *paths);
  gpointer data;
} Target;

static void
on_drop (GtkWidget *widget G_GNUC_UNUSED, GdkDragContext *context G_GNUC_UNUSED,
         gint x G_GNUC_UNUSED, gint y G_GNUC_UNUSED, GtkSelectionData *dropped,
         guint info G_GNUC_UNUSED, guint time G_GNUC_UNUSED, const Target *target)
{
  g_auto (GStrv) uris = gtk_selection_data_get_uris (dropped);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  for (gchar **uri = uris; uri && *uri; uri++)
    {
      gchar *path = g_filename_from_uri (*uri, NULL, NULL);

      if (path)
        g_ptr_array_add (paths, path);
    }
  if (paths->len)
    target->dropped (target->data, paths);
}

void
lat_accept_drops (GtkWidget *widget, void (*dropped) (gpointer data, const GPtrArray *paths),
                  gpointer data)
{
  Target *target = g_memdup2 (&(Target){ dropped, data }, sizeof (Target));

  gtk_drag_dest_set (widget, GTK_DEST_DEFAULT_ALL, NULL, 0, GDK_ACTION_COPY);
  gtk_drag_dest_add_uri_targets (widget);
  g_object_set_data_full (G_OBJECT (widget), "drop-target", target, g_free);
  g_signal_connect (widget, "drag-data-received", G_CALLBACK (on_drop), target);
}

void
lat_pump_events (void)
{
  while (gtk_events_pending ())
    gtk_main_iteration ();
}
