;;; emacs.el --- Edits the example site with Emacs's own commands  -*- lexical-binding: t -*-

(require 'xref)

(defun await (what condition)
  "Wait until CONDITION holds, or fail with WHAT."
  (with-timeout (20 (error "Emacs: no %s" what))
    (while (not (funcall condition))
      (accept-process-output nil 0.02)))
  (message "Emacs: %s" what))

(defun go-to (text)
  "Put point just inside TEXT."
  (goto-char (point-min))
  (search-forward text)
  (goto-char (1+ (match-beginning 0))))

(defun finish-command ()
  "Do what the command loop and the idle timers would, which batch mode lacks."
  (run-hooks 'post-command-hook)
  (eglot--signal-textDocument/didChange)
  (flymake-start))

(defun complete-line (before after expected)
  "Complete between BEFORE and AFTER on a new line, which must then read EXPECTED."
  ;; At the end, so that no late diagnostic falls inside the emoji above: Eglot 1.9 hangs on that.
  (goto-char (point-max))
  (insert "\n" before)
  (save-excursion (insert after))
  (finish-command)
  (completion-at-point)
  (let ((line (buffer-substring-no-properties (line-beginning-position) (line-end-position))))
    (unless (equal line expected)
      (error "Emacs: completing %S gives %S" before line)))
  (message "Emacs: completion of %s" before)
  (delete-region (1- (line-beginning-position)) (line-end-position))
  (finish-command))

(setq eglot-sync-connect t
      eglot-confirm-server-initiated-edits nil)
(find-file "index.hei")
(run-hooks 'post-command-hook)
(await "connection" #'eglot-current-server)

(go-to "<p>We grow")
(end-of-line)
(insert "\n<p>Größe 😀 <? potss></p>")
(finish-command)
(await "diagnostic under the typed mistake"
       (lambda ()
         (pcase (flymake-diagnostics)
           (`(,found)
            (equal "potss" (buffer-substring-no-properties (flymake-diagnostic-beg found) (flymake-diagnostic-end found)))))))

(go-to "potss")
(backward-char)
(delete-char 5)
(insert "po")
(await "completion" (lambda () (member "pots" (all-completions "po" (nth 2 (eglot-completion-at-point))))))
(insert "ts")
(finish-command)
(await "diagnostic withdrawn" (lambda () (null (flymake-diagnostics))))

(complete-line "<blockq" "" "<blockquote")
(complete-line "<td colsp" ">" "<td colspan>")
(complete-line "<div>ä</d" "" "<div>ä</div>")
(complete-line "<a href=\"sea" "\">" "<a href=\"search.hei\">")
(complete-line "<? findp" "" "<? findPlant")
(complete-line "<panel headi" ">" "<panel heading=>")
(complete-line "<plantC" " Each pot" "<plantCard Each pot")

(go-to "<panel")
(let (shown)
  (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown text)))
  (await "hover" (lambda () (and shown (string-match-p "A box with a heading" shown)))))

(let* (address
       (browse-url-browser-function (lambda (url &rest _) (setq address url))))
  (heitml-preview)
  (await "preview of the unsaved text"
         (lambda ()
           (with-current-buffer (url-retrieve-synchronously address t)
             (string-match-p "Größe 😀" (decode-coding-string (buffer-string) 'utf-8))))))

(xref-find-definitions "panel")
(await "jump into the included file"
       (lambda () (and (string-suffix-p "lib/layout.hei" buffer-file-name) (looking-at "panel heading"))))

(eglot-shutdown-all)
