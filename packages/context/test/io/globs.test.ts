import { join } from 'node:path';
import { DefaultResourceLoader } from 'beanery';
import { folderWith } from './support';

test('an alternative that names a file where a folder is needed finds nothing', () => {
  const root = folderWith({ 'a.txt': '', 'v1/b.xml': '' });
  const found = new DefaultResourceLoader().getResources(`${root}/{a.txt,v1}/*.xml`);
  expect(found.map((resource) => resource.getFile())).toEqual([join(root, 'v1/b.xml')]);
});
