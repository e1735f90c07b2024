// Written by 'beanery index'. Run it again instead of editing this file.
import { beanIndex } from 'beanery';
import { AppConfig } from './config.js';
import { Base } from './shop/base.js';
import { Client } from './shop/eu/client.js';
import { default as Orders } from './shop/orders.js';
import { Trace } from './shop/trace.js';
import { Unwanted } from './shop/unwanted.js';
import { Client as Client_2 } from './shop/us/client.js';
import { Pool } from './db/pool.js';
import { Timed } from './anno/timed.js';

export default beanIndex({
  version: 1,
  classes: [
    ['AppConfig', AppConfig],
  ],
  scans: [
    {
      owner: AppConfig,
      path: './shop',
      classes: [
        ['shop.Base', Base],
        ['shop.eu.Client', Client],
        ['shop.Orders', Orders],
        ['shop.Trace', Trace],
        ['shop.Unwanted', Unwanted],
        ['shop.us.Client', Client_2],
      ],
    },
  ],
  names: [
    ['Pool', Pool],
    ['anno.Timed', Timed],
  ],
});
