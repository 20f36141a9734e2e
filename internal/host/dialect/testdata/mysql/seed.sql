-- A fishing club, as someone might have written it for MySQL.
SET NAMES utf8mb4;
SET sql_mode = '';

CREATE TABLE `angler` (
  `id` int(10) unsigned NOT NULL AUTO_INCREMENT,
  `Name` varchar(40) NOT NULL DEFAULT '',
  `town` varchar(20) DEFAULT NULL,
  `code` char(6) DEFAULT NULL,
  `zip` int(5) unsigned zerofill DEFAULT NULL,
  `born` date NOT NULL DEFAULT '0000-00-00',
  `level` enum('novice','keen','expert') NOT NULL DEFAULT 'novice',
  `gear` set('rod','net','boat') DEFAULT NULL,
  `fee` decimal(7,2) DEFAULT NULL,
  `paid` tinyint(1) NOT NULL DEFAULT 0,
  `note` text,
  PRIMARY KEY (`id`),
  UNIQUE KEY `Name` (`Name`)
) ENGINE=InnoDB DEFAULT CHARSET=latin1;

INSERT INTO `angler` VALUES
(1,'Müller','Köln','ab',1067,'1970-02-03','expert','rod,boat',12.50,1,'line1\nline2 \"q\" C:\\x'),
(2,'O\'Brien','cork','cd  ',50667,'1985-12-31','keen','net',0.10,0,NULL),
(3,'zander','Cork',NULL,NULL,'0000-00-00','novice','',NULL,0,''),
(4,'Åberg','Malmö','AB',21,'2000-02-29','keen',NULL,100.00,1,'50% off_'),
(5,'Émile','köln','e',99999,'1999-01-00','novice','rod',0.20,1,'12 carp'),
(7,'Myers',NULL,'m',1,'1969-07-20','expert','rod,net,boat',-3.05,0,'  spaced  ');

CREATE TABLE `catch` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `angler_id` int(10) unsigned NOT NULL,
  `fish` varchar(20) NOT NULL,
  `kilos` float DEFAULT NULL,
  `metres` double DEFAULT NULL,
  `price` float(6,2) DEFAULT NULL,
  `landed` datetime DEFAULT NULL,
  `fight` time DEFAULT NULL,
  `season` year(4) DEFAULT NULL,
  `photo` blob,
  `kept` bit(1) DEFAULT NULL,
  PRIMARY KEY (`id`),
  KEY `angler_id` (`angler_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8 COLLATE=utf8_general_ci;

INSERT INTO `catch` VALUES
(1,1,'Pike',4.1,0.95,19.99,'2001-02-03 04:05:06','00:12:30',2001,0x47494638FF00D8,b'1'),
(2,1,'pike',2.25,0.7,5.10,'2001-12-31 23:59:59','01:00:00',2001,'Text',b'0'),
(3,2,'Äsche',0.3,0.1,0.10,'2004-02-29 12:00:00','100:00:01',2004,NULL,NULL),
(4,4,'asche',1234570,0.2,NULL,'2005-01-01 00:00:00','-00:30:00',2005,'',b'1'),
(5,4,'Łosoś',NULL,NULL,7.00,NULL,NULL,NULL,NULL,NULL),
(6,9,'Zander',1,1e20,1.25,'0000-00-00 00:00:00','00:00:00',1999,NULL,b'0');

CREATE TABLE `word` (
  `id` int(11) NOT NULL,
  `general` varchar(20) CHARACTER SET utf8mb4 COLLATE utf8mb4_general_ci,
  `uni` varchar(20) CHARACTER SET utf8mb4 COLLATE utf8mb4_unicode_ci,
  `exact` varchar(20) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin,
  `swedish` varchar(20) CHARACTER SET latin1 COLLATE latin1_swedish_ci,
  `german1` varchar(20) CHARACTER SET latin1 COLLATE latin1_german1_ci,
  `german2` varchar(20) CHARACTER SET latin1 COLLATE latin1_german2_ci,
  `western` varchar(20) CHARACTER SET latin1 COLLATE latin1_general_ci,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=latin1;

INSERT INTO `word` (`id`, `general`) VALUES (1,'Muller'),(2,'Müller'),(3,'Mueller'),(4,'Myller'),(5,'MULLER '),(6,'Straße'),(7,'Strasse'),
(8,'Strase'),(9,'Öl'),(10,'Ol'),(11,'Zoo'),(12,'Århus'),(13,'Ärger'),(14,'élan'),(15,'Elan'),(16,'_x'),(17,'9'),(18,'Øre'),(19,'ça'),
(20,'niño'),(21,'nino'),(22,'a b'),(23,'ab'),(24,'Æble'),(25,'èle'),(26,'a-b');
UPDATE `word` SET `uni` = `general`, `exact` = `general`, `swedish` = `general`, `german1` = `general`, `german2` = `general`, `western` = `general`;

CREATE TABLE `slavic` (
  `id` int(11) NOT NULL,
  `latin` varchar(20) CHARACTER SET latin2,
  `polish` varchar(20) CHARACTER SET utf8 COLLATE utf8_polish_ci,
  `russian` varchar(20) CHARACTER SET cp1251,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8;

INSERT INTO `slavic` VALUES (1,'Łódź','Łódź','Ёж'),(2,'Lublin','Lublin','еж'),(3,'żaba','żaba','Яр'),(4,'źle','źle','жук'),
(5,'Zero','Zero','Йод'),(6,'ćma','ćma','ива'),(7,'Cud','Cud','Ель'),(8,'Mak','Mak','ЖУК'),(9,'čaj','ósmy','abc');

CREATE TABLE `visit` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `page` varchar(10) NOT NULL,
  `hits` smallint(6) NOT NULL DEFAULT 0,
  `day` date DEFAULT NULL,
  `seen` timestamp NOT NULL DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP,
  PRIMARY KEY (`id`),
  UNIQUE KEY `page` (`page`)
) ENGINE=InnoDB AUTO_INCREMENT=20 DEFAULT CHARSET=latin1;

CREATE VIEW `haul` AS SELECT `a`.`Name` AS `Name`, count(*) AS `fish`, sum(`a`.`fee`) / 3 AS `share`, max(`c`.`landed`) AS `latest`
FROM `angler` `a` JOIN `catch` `c` ON `c`.`angler_id` = `a`.`id` GROUP BY `a`.`Name`;
