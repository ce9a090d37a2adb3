#include "controls.h"

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

typedef struct
{
  const LatParam *param;
  LatSettings *settings;
  void (*changed) (gpointer data);
  gpointer data;
  GtkWidget *row, *word;
  GtkAdjustment *adjustment;
  GPtrArray *siblings; /* the table's controls, this one among them */
} Control;

static void
show_what_matters (const GPtrArray *controls)
{
  for (guint i = 0; i < controls->len; i++)
    {
      const Control *control = controls->pdata[i];

      gtk_widget_set_visible (
          control->row,
          lat_param_matters (control->param, control->settings->table, control->settings->values));
    }
}

static void
store (Control *control, gdouble number)
{
  if (lat_param_get (control->param, control->settings->values) == number)
    return;
  lat_param_set (control->param, control->settings->values, number);
  show_what_matters (control->siblings);
  control->changed (control->data);
}

static gint
digits_of (const LatParam *param)
{
  if (param->kind == LAT_KIND_INT || (param->min >= 10 && param->max >= 200))
    return 0;
  return param->min > 0 && param->min < 0.05 ? 3 : 2;
}

/* What the field shows is what is used, and what a script is given.  */
static gdouble
shown_number (const Control *control)
{
  const gdouble unit = pow (10, digits_of (control->param));

  return CLAMP (round (gtk_adjustment_get_value (control->adjustment) * unit) / unit,
                control->param->min, control->param->max);
}

static void
on_number (Control *control)
{
  if (control->word)
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (control->word), FALSE);
  store (control, shown_number (control));
}

static void
on_word (GtkToggleButton *button, Control *control)
{
  store (control, gtk_toggle_button_get_active (button) ? LAT_AUTO : shown_number (control));
}

static void
on_toggle (GtkToggleButton *button, Control *control)
{
  store (control, gtk_toggle_button_get_active (button));
}

static void
on_choice (GtkComboBox *combo, Control *control)
{
  store (control, gtk_combo_box_get_active (combo));
}

static GtkWidget *
number_row (Control *control, GtkSizeGroup *labels)
{
  const LatParam *param = control->param;
  const gdouble value = lat_param_get (param, control->settings->values);
  const gboolean worded = param->word && value == LAT_AUTO,
                 logarithmic = (param->flags & LAT_LOGARITHMIC) != 0;
  const gdouble step
      = fmax (pow (10, floor (log10 (logarithmic ? param->min : (param->max - param->min) / 50))),
              pow (10, -digits_of (param)));
  GtkWidget *table = gtk_table_new (1, 4, FALSE);
  GtkObject *entry = gimp_scale_entry_new (
      GTK_TABLE (table), 0, 0, _ (param->label), 40, 6, worded ? param->typical : value, param->min,
      param->max, step, 10 * step, digits_of (param), TRUE, 0, 0, _ (param->tooltip), NULL);

  gtk_table_set_col_spacings (GTK_TABLE (table), 6);
  gtk_table_set_col_spacing (GTK_TABLE (table), 2, param->word ? 4 : 0);
  gimp_scale_entry_set_logarithmic (entry, logarithmic);
  gtk_size_group_add_widget (labels, GIMP_SCALE_ENTRY_LABEL (entry));
  control->adjustment = GTK_ADJUSTMENT (entry);
  g_signal_connect_swapped (entry, "value-changed", G_CALLBACK (on_number), control);
  if (param->word)
    {
      control->word = gtk_check_button_new_with_label (_ (param->word->label));
      gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (control->word), worded);
      gimp_help_set_help_data (control->word, _ (param->tooltip), NULL);
      gtk_table_attach (GTK_TABLE (table), control->word, 3, 4, 0, 1, GTK_FILL, GTK_FILL, 0, 0);
      g_signal_connect (control->word, "toggled", G_CALLBACK (on_word), control);
    }
  return table;
}

static GtkWidget *
make_row (Control *control, GtkWidget *box, GtkSizeGroup *labels)
{
  const LatParam *param = control->param;
  const gdouble value = lat_param_get (param, control->settings->values);

  if (param->kind == LAT_KIND_CHOICE)
    {
      GtkWidget *combo = gtk_combo_box_text_new ();

      for (const LatChoice *choice = param->choices; choice->key; choice++)
        gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (combo), _ (choice->label));
      gtk_combo_box_set_active (GTK_COMBO_BOX (combo), (gint) value);
      gtk_widget_set_size_request (combo, 120, -1);
      g_signal_connect (combo, "changed", G_CALLBACK (on_choice), control);
      return lat_labelled_row (box, labels, _ (param->label), combo, _ (param->tooltip));
    }

  GtkWidget *row = param->kind == LAT_KIND_BOOL
                       ? gtk_check_button_new_with_mnemonic (_ (param->label))
                       : number_row (control, labels);
  if (param->kind == LAT_KIND_BOOL)
    {
      gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (row), value != 0);
      gimp_help_set_help_data (row, _ (param->tooltip), NULL);
      g_signal_connect (row, "toggled", G_CALLBACK (on_toggle), control);
    }
  gtk_box_pack_start (GTK_BOX (box), row, FALSE, FALSE, 0);
  return row;
}

/* Controls are rebuilt with each operator and preset, so BASIC remembers whether this was open.  */
static void
on_finishing_toggled (GtkExpander *expander, GParamSpec *property G_GNUC_UNUSED, GObject *basic)
{
  g_object_set_data (basic, "finishing", gtk_expander_get_expanded (expander) ? basic : NULL);
}

static GtkWidget *
add_finishing_box (GtkWidget *basic)
{
  GtkWidget *expander = gtk_expander_new (_ ("Finishing")), *box = gtk_vbox_new (FALSE, 4);

  gtk_expander_set_spacing (GTK_EXPANDER (expander), 4);
  gtk_expander_set_expanded (GTK_EXPANDER (expander),
                             g_object_get_data (G_OBJECT (basic), "finishing") != NULL);
  g_signal_connect (expander, "notify::expanded", G_CALLBACK (on_finishing_toggled), basic);
  gtk_container_add (GTK_CONTAINER (expander), box);
  gtk_box_pack_start (GTK_BOX (basic), expander, FALSE, FALSE, 0);
  gtk_widget_show_all (expander);
  return box;
}

void
lat_controls_add (GtkWidget *basic, GtkWidget *advanced, LatSettings *settings,
                  void (*changed) (gpointer data), gpointer data)
{
  g_autoptr (GObject) labels = G_OBJECT (gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL)),
                      advanced_labels = G_OBJECT (gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL));
  LatSettings *parts[] = { settings->variant, settings };
  GtkWidget *finishing = NULL;

  for (gint k = settings->variant ? 0 : 1; k < 2; k++)
    {
      g_autoptr (GPtrArray) controls = g_ptr_array_new_with_free_func (g_free);

      for (const LatParam *param = parts[k]->table->params; param->key; param++)
        {
          if (param->flags & LAT_NO_CONTROL)
            continue;

          Control *control = g_memdup2 (&(Control){ .param = param,
                                                    .settings = parts[k],
                                                    .changed = changed,
                                                    .data = data,
                                                    .siblings = controls },
                                        sizeof (Control));
          g_ptr_array_add (controls, control);
          if (param->flags & LAT_FINISHING && !finishing)
            finishing = add_finishing_box (basic);
          control->row
              = make_row (control,
                          param->flags & LAT_ADVANCED    ? advanced
                          : param->flags & LAT_FINISHING ? finishing
                                                         : basic,
                          GTK_SIZE_GROUP (param->flags & LAT_ADVANCED ? advanced_labels : labels));
          g_object_set_data_full (G_OBJECT (control->row), "controls", g_ptr_array_ref (controls),
                                  (GDestroyNotify) g_ptr_array_unref);
          gtk_widget_show_all (control->row);
          gtk_widget_set_no_show_all (control->row, TRUE);
        }
      show_what_matters (controls);
    }
}

GtkWidget *
lat_labelled_row (GtkWidget *box, GtkSizeGroup *labels, const gchar *label, GtkWidget *control,
                  const gchar *tooltip)
{
  GtkWidget *row = gtk_hbox_new (FALSE, 6), *text = gtk_label_new_with_mnemonic (label);

  gtk_misc_set_alignment (GTK_MISC (text), 0, 0.5f);
  gtk_label_set_mnemonic_widget (GTK_LABEL (text), control);
  if (labels)
    gtk_size_group_add_widget (labels, text);
  gimp_help_set_help_data (control, tooltip, NULL);
  gtk_box_pack_start (GTK_BOX (row), text, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (row), control, TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (box), row, FALSE, FALSE, 0);
  return row;
}

GtkWidget *
lat_button (GtkWidget *box, const gchar *label, const gchar *tooltip, GCallback clicked,
            gpointer data)
{
  GtkWidget *button = gtk_button_new_with_mnemonic (label);

  gimp_help_set_help_data (button, tooltip, NULL);
  g_signal_connect_swapped (button, "clicked", clicked, data);
  gtk_box_pack_start (GTK_BOX (box), button, FALSE, FALSE, 0);
  return button;
}

/* GTK 2 wraps a label at a width of its own choosing, unless told through its layout.  */
static void
rewrap (GtkLabel *label, GtkAllocation *room)
{
  pango_layout_set_width (gtk_label_get_layout (label), room->width * PANGO_SCALE);
}

static void
request_height (GtkWidget *label, GtkRequisition *size)
{
  GtkAllocation room;

  gtk_widget_get_allocation (label, &room);
  room.width = MAX (room.width, 300);
  rewrap (GTK_LABEL (label), &room);
  pango_layout_get_pixel_size (gtk_label_get_layout (GTK_LABEL (label)), NULL, &size->height);
  size->width = 1;
}

GtkWidget *
lat_wrapping_label (void)
{
  GtkWidget *label = gtk_label_new (NULL);

  gtk_label_set_line_wrap (GTK_LABEL (label), TRUE);
  gtk_label_set_line_wrap_mode (GTK_LABEL (label), PANGO_WRAP_WORD_CHAR);
  gtk_misc_set_alignment (GTK_MISC (label), 0, 0);
  g_signal_connect_after (label, "size-request", G_CALLBACK (request_height), NULL);
  g_signal_connect_after (label, "size-allocate", G_CALLBACK (rewrap), NULL);
  return label;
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
      gtk_scrolled_window_add_with_viewport (GTK_SCROLLED_WINDOW (scrolled), child);
      gtk_viewport_set_shadow_type (GTK_VIEWPORT (gtk_widget_get_parent (child)), GTK_SHADOW_NONE);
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

GSList *
lat_choose_files (GtkWidget *parent, const gchar *title, GtkFileChooserAction action,
                  gboolean several, const gchar *suggestion)
{
  const gboolean saving = action == GTK_FILE_CHOOSER_ACTION_SAVE;
  GtkWidget *window = gtk_file_chooser_dialog_new (
      title, GTK_WINDOW (parent), action, _ ("_Cancel"), GTK_RESPONSE_CANCEL,
      saving ? _ ("_Save") : _ ("_Open"), GTK_RESPONSE_OK, NULL);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER (window);
  const gchar *last_folder = g_object_get_data (G_OBJECT (parent), "last-folder");

  gtk_dialog_set_default_response (GTK_DIALOG (window), GTK_RESPONSE_OK);
  gtk_file_chooser_set_select_multiple (chooser, several);
  gtk_file_chooser_set_do_overwrite_confirmation (chooser, TRUE);
  gtk_file_chooser_set_current_folder (chooser, last_folder ? last_folder : g_get_home_dir ());
  if (saving)
    gtk_file_chooser_set_current_name (chooser, suggestion);

  GSList *paths = gtk_dialog_run (GTK_DIALOG (window)) == GTK_RESPONSE_OK
                      ? gtk_file_chooser_get_filenames (chooser)
                      : NULL;
  if (paths)
    g_object_set_data_full (G_OBJECT (parent), "last-folder", g_path_get_dirname (paths->data),
                            g_free);
  gtk_widget_destroy (window);
  return paths;
}

void
lat_pump_events (void)
{
  while (gtk_events_pending ())
    gtk_main_iteration ();
}
