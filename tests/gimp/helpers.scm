; What the Script-Fu tests share.

(define (claim name truth)
  (gimp-message (string-append "claim " (if truth "holds " "fails ") name)))

; Tells the error that ATTEMPT ends in.
(define (refusal attempt)
  (call/cc (lambda (return)
             (set! *error-hook* (lambda (text . more) (gimp-message (string-append "refused: " text)) (return #t)))
             (attempt))))

(define (image-of item) (car (gimp-item-get-image item)))
(define (top-layer image) (car (layers image)))
(define (count-layers image) (length (layers image)))
(define (count-images) (length (images)))
(define (open-layer path) (top-layer (open-image path)))
(define (visible? layer) (= TRUE (car (gimp-item-get-visible layer))))
(define (filter-visible all) (apply append (map (lambda (layer) (if (visible? layer) (list layer) '())) all)))
(define (layer-named image name) (car (gimp-image-get-layer-by-name image name)))

(define (open-as-layers paths)
  (let ((image (open-image (car paths))))
    (for-each (lambda (path)
                (gimp-image-insert-layer image (car (gimp-file-load-layer RUN-NONINTERACTIVE image path)) 0 0))
              (cdr paths))
    (if (= FALSE (car (gimp-image-undo-is-enabled image))) (gimp-image-undo-enable image))
    image))

(define (merge-files paths options)
  (cadr (call-on-files plug-in-hdr-merge-files RUN-NONINTERACTIVE paths options)))
(define (develop paths options)
  (cadr (call-on-files plug-in-hdr-develop RUN-NONINTERACTIVE paths options)))
(define (call-on procedure mode layer . texts)
  (apply procedure mode (image-of layer) (drawables layer) texts))
(define (merge-layers image options)
  (car (call-on plug-in-hdr-merge RUN-NONINTERACTIVE (top-layer image) options)))
(define (tone-map layer operator options)
  (car (call-on plug-in-hdr-tone-map RUN-NONINTERACTIVE layer operator options)))
(define (remove-flare layer options)
  (car (call-on plug-in-hdr-remove-flare RUN-NONINTERACTIVE layer options)))
(define (desaturate layer options)
  (car (call-on plug-in-hdr-desaturate-highlights RUN-NONINTERACTIVE layer options)))

; Saves what the image shows.
(define (save-shown image path)
  (let ((copy (car (gimp-image-duplicate image))))
    (gimp-image-merge-visible-layers copy CLIP-TO-IMAGE)
    (gimp-image-convert-precision copy sixteen-bits)
    (save-layer (car (filter-visible (layers copy))) path)
    (gimp-image-delete copy)
    #t))

(define (paint-black drawable x y width height)
  (gimp-image-select-rectangle (image-of drawable) CHANNEL-OP-REPLACE x y width height)
  (gimp-context-set-foreground '(0 0 0))
  (gimp-drawable-edit-fill drawable FILL-FOREGROUND)
  (gimp-selection-none (image-of drawable)))

(define (near? a b share) (<= (abs (- a b)) (* share (max a b))))

; Whether two layers have the same colour, within a share, at a few well-lit places.
(define (same-picture? a b share)
  (let ((places '((40 100 0) (200 60 2) (150 140 1) (300 220 0) (115 205 0))))
    (not (memq #f (map (lambda (p q) (near? p q share)) (samples a places) (samples b places))))))

(define (contains? text part)
  (let loop ((start 0))
    (and (<= (+ start (string-length part)) (string-length text))
         (or (string=? part (substring text start (+ start (string-length part))))
             (loop (+ start 1))))))

(define (parasite-text layer name) (caddr (car (gimp-item-get-parasite layer name))))

; For the dialog tests: runs each question.scm that appears, which calls (answer ...).
(define (answer truth) (close-output-port (open-output-file (if truth "yes" "no"))))
(define (answer-questions)
  (when (file-exists? "question.scm")
    (let* ((port (open-input-file "question.scm")) (question (read port)))
      (close-input-port port)
      (file-delete "question.scm")
      (eval question)))
  (usleep 50000)
  (if (file-exists? "helpers.scm") (answer-questions)))
