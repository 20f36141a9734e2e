// The pane's script. The pane has the site's origin, so it can look into the site's frames whatever they show.

import common from '../common.css';
import { firstPage } from './address';
import { type Hosting, paneKey } from './contract';
import { followTheme } from './editor';
import { Pane } from './pane';
import styles from './pane.css';

const sheet = new CSSStyleSheet();
sheet.replaceSync(common + styles);
document.adoptedStyleSheets = [sheet];
document.body.tabIndex = -1;

const pane = new Pane();
(window as Hosting)[paneKey] = pane;
followTheme((declarations) => pane.setTheme(declarations));
pane.visit(`.${firstPage}`);
